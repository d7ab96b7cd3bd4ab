import { type Diagnostic, formatDiagnostic, isError } from './diagnostic.ts';

/** A failure that was foreseen. Its message names the cause and is shown without a stack trace. */
export class SitewrightError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Input that has at least one error, with everything that was found in it. */
export class InvalidInput extends SitewrightError {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super('invalid', diagnostics.filter(isError).map(formatDiagnostic).join('\n'));
    this.diagnostics = diagnostics;
  }
}

export function throwIfInvalid(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(isError)) throw new InvalidInput(diagnostics);
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
