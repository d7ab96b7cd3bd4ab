import { SitewrightError } from '../errors/sitewright-error.ts';
import { optionOf } from '../model/options.ts';
import { show } from '../model/wording.ts';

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

const registered = new Map<string, CustomFormat>();

/** Lets this process read models of another format. Their packages can be deployed anywhere. */
export function registerFormat(format: CustomFormat): void {
  const { name, extensions = [] } = format;
  const refuse = (why: string): never => {
    throw new SitewrightError(
      'bad-registration',
      `Cannot register the format ${show(name)}: ${why}.`,
    );
  };
  if (!name || typeof format.read !== 'function') refuse('it needs a name and a read function');
  if (registered.has(name.toLowerCase())) refuse('there is one of that name');
  if (!extensions.every((each) => /^\.\w/.test(each))) refuse('an extension starts with a dot');
  registered.set(name.toLowerCase(), format);
}

export function formatNamed(name: string | undefined): CustomFormat | undefined {
  return name === undefined ? undefined : registered.get(name.toLowerCase());
}

export function customFormatOf({ file, options }: CustomModelFile): CustomFormat | undefined {
  const endsWith = (extension: string): boolean =>
    file.toLowerCase().endsWith(extension.toLowerCase());
  return (
    formatNamed(optionOf(options, 'type')) ??
    [...registered.values()].findLast(({ extensions }) => extensions?.some(endsWith))
  );
}
