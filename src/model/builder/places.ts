import { fileURLToPath } from 'node:url';
import type { Source } from '../../errors/diagnostic.ts';

/** Where an object or array was written, and each of its members. Files are absolute paths. */
export interface Places {
  source: Source;
  members: Record<string, Source>;
}

const written = new WeakMap<object, Places>();

/** The loader of TypeScript files passes every object and array literal through this. */
export function notePlaces<T extends object>(literal: T, places: Places): T {
  written.set(literal, places);
  return literal;
}

export function placesOf(value: unknown): Places | undefined {
  return typeof value === 'object' && value !== null ? written.get(value) : undefined;
}

/** The places in a stack trace, innermost first. Transpiling keeps lines, but not columns. */
export function framesOf(stack = ''): Source[] {
  return stack.split('\n').flatMap((frame) => {
    const [, path, line] =
      /^\s+at [^(]*\((.+):(\d+):\d+\)$/.exec(frame) ??
      /^\s+at (?:async )?(.+):(\d+):\d+$/.exec(frame) ??
      [];
    if (path === undefined || /^node:|[\\/]node_modules[\\/]/.test(path)) return [];
    const file = path.startsWith('file:') ? fileURLToPath(path) : path;
    return [{ file, line: Number(line), column: 1 }];
  });
}

/** The line that called a function which is running now. */
export function callerOf(running: (...values: never[]) => unknown): Source | undefined {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, running);
  return framesOf(trace.stack)[0];
}
