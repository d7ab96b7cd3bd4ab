/** A value as messages show it: quoted, on one line, and cut when it is long. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'string') return Array.isArray(value) ? 'a list' : 'a mapping';
  return JSON.stringify(value.length > 100 ? `${value.slice(0, 100)}…` : value);
}

/** `a, b or c`. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Edits between two words, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  const cell = (row: number[], index: number): number => row[index] ?? Infinity;
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j];
      row.push(
        Math.min(
          cell(row, j) + 1,
          cell(previous, j + 1) + 1,
          cell(previous, j) + (a[i] === b[j] ? 0 : 1),
          swapped ? cell(older, j - 1) + 1 : Infinity,
        ),
      );
    }
    [older, previous] = [previous, row];
  }
  return cell(previous, b.length);
}

// Bounds that keep a model with thousands of faults from taking quadratic time.
const maxCandidates = 100;
const maxLength = 64;

/** ` Did you mean "x"?` if a candidate is near enough to be a slip, and otherwise nothing. */
export function suggest(word: string, candidates: Iterable<string>): string {
  if (word.length > maxLength) return '';
  let limit = Math.min(Math.ceil(word.length / 4), 3);
  let nearest: string | undefined;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > maxCandidates) break;
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) [nearest, limit] = [candidate, edits - 1];
  }
  return nearest === undefined ? '' : ` Did you mean ${show(nearest)}?`;
}

/** Names the near one if there is one, and otherwise all that would do. */
export function suggestOrList(word: string, candidates: readonly string[]): string {
  const listable = candidates.length > 0 && candidates.length <= maxCandidates;
  return suggest(word, candidates) || (listable ? ` Expected ${listOf(candidates)}.` : '');
}

/** `a list`, `an item`. */
export function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;
}
