/** One model, as a format of one's own is given it. */
export interface CustomModelFile {
  /** Relative to the solution. */
  file: string;
  content: Uint8Array;
  options: Record<string, string>;
  solutionOptions: Record<string, string>;
}

/**
 * A model format of one's own.
 *
 * ```ts
 * registerFormat({
 *   name: 'Contoso.ListNames',
 *   extensions: ['.lists'],
 *   read: ({ content }) => ({
 *     lists: new TextDecoder().decode(content).trim().split('\n')
 *       .map((title, index) => ({ url: `Lists/${title}`, title, $line: index + 1 })),
 *   }),
 * });
 * ```
 */
export interface CustomFormat {
  /** It reads a model whose option `type` is this name, and MetaPack packages of this provider. */
  name: string;
  /** It also reads files whose names end in one of these, ahead of the built-in formats. */
  extensions?: string[];
  /**
   * Gives what a JSON model would hold, or a model from `newSiteModel`. An object may have `$line`,
   * for messages. What is thrown is reported at its `line`, if it has one.
   */
  read(model: CustomModelFile): object | Promise<object>;
}
