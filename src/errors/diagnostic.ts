/** A place in a user's file. Lines and columns count from 1; `file` uses forward slashes. */
export interface Source {
  file: string;
  line: number;
  column: number;
}

/** One finding about a user's input, rendered later as a terminal line, annotation or JSON. */
export interface Diagnostic extends Partial<Source> {
  severity: 'error' | 'warning';
  /** Stable and kebab-case, such as `unknown-key`. */
  code: string;
  message: string;
}

export function error(code: string, message: string, source?: Partial<Source>): Diagnostic {
  return { severity: 'error', code, message, ...source };
}

export function warning(code: string, message: string, source?: Partial<Source>): Diagnostic {
  return { severity: 'warning', code, message, ...source };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** `models/a.yml:3:7`, or as much of it as is known. */
export function formatSource({ file, line, column }: Partial<Source>): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message } = diagnostic;
  const place = formatSource(diagnostic);
  return `${place ? `${place}: ` : ''}${severity}: ${message} (${code})`;
}
