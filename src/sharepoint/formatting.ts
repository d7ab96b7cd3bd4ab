import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../engine/resource.ts';
import { asText } from './values.ts';

function meaningOf(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return JSON.parse(value);
  } catch {
    return value.trim();
  }
}

/** A view keeps its formatting inside XML without escaping it, so JSON's own escapes are used. */
export function formattingText(written: unknown): string | undefined {
  if (written === undefined || written === '') return written;
  const meaning = meaningOf(written);
  if (typeof meaning === 'string') return meaning;
  return JSON.stringify(meaning).replace(
    /[&<>]/g,
    (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`,
  );
}

export function sameFormatting(a: Json, b: Json): boolean {
  return isDeepStrictEqual(meaningOf(asText(a)), meaningOf(asText(b)));
}
