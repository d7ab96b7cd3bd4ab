import { type Diagnostic, error, type Source } from '../errors/diagnostic.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Metadata } from '../model/solution.ts';
import { compareVersions, isPrerelease, tryParseVersion } from './version.ts';

interface Bound {
  version: string;
  inclusive: boolean;
}

/** A NuGet version range. A bound that is left out does not limit it. */
export interface Range {
  min?: Bound;
  max?: Bound;
}

/** What a dependency without a version means. */
export const anyVersion = '0.0.0-0';

function isEmpty({ min, max }: Range): boolean {
  if (!min || !max) return false;
  const order = compareVersions(min.version, max.version);
  return order > 0 || (order === 0 && !(min.inclusive && max.inclusive));
}

/** A bare `1.0` is "this or later", `[1.0]` is exactly it, and `[1.0,2.0)` is an interval. */
export function tryParseRange(text: string): Range | undefined {
  const written = text.trim();
  if (tryParseVersion(written)) return { min: { version: written, inclusive: true } };

  const [, open, inside = '', close] = /^([[(])(.*)([\])])$/.exec(written) ?? [];
  const parts = inside.split(',').map((part) => part.trim());
  const given = parts.filter(Boolean);
  if (parts.length > 2 || given.length === 0 || !given.every(tryParseVersion)) return undefined;
  const [low, high = low] = parts;
  const range = {
    ...(low && { min: { version: low, inclusive: open === '[' } }),
    ...(high && { max: { version: high, inclusive: close === ']' } }),
  };
  return isEmpty(range) ? undefined : range;
}

export function parseRange(text: string): Range {
  const range = tryParseRange(text);
  if (range) return range;
  throw new SitewrightError(
    'bad-range',
    `${JSON.stringify(text)} is not a NuGet version range that any version lies in. Expected one ` +
      'such as 1.0 (this or later), [1.0] (exactly this) or [1.0,2.0).',
  );
}

/** What the manifest's shape lets through, such as `[2.0,1.0]`. */
export function rangeFaults(
  { dependencies = {} }: Metadata,
  sourceOf: (path: string) => Source | undefined,
): Diagnostic[] {
  return Object.entries(dependencies)
    .filter(([, range]) => !tryParseRange(range))
    .map(([id, range]) =>
      error(
        'bad-range',
        `No version of ${id} can lie in the range ${range}.`,
        sourceOf(`dependencies/${id}`),
      ),
    );
}

/** As in NuGet, `2.0.0-beta` lies in `[1.0,2.0)`. Whether to choose it is the caller's matter. */
export function satisfies(version: string, range: string): boolean {
  const { min, max } = parseRange(range);
  const passes = (bound: Bound | undefined, side: 1 | -1): boolean => {
    if (!bound) return true;
    const order = compareVersions(version, bound.version);
    return order === side || (order === 0 && bound.inclusive);
  };
  return passes(min, 1) && passes(max, -1);
}

/** A range that starts at a prerelease asks for prereleases, and so does one that ends with one. */
export function namesPrerelease(range: string): boolean {
  const { min, max } = parseRange(range);
  const named = [min, max?.inclusive ? max : undefined];
  return range !== anyVersion && named.some((bound) => bound && isPrerelease(bound.version));
}

/** For messages: a bare version would read as exactly that one. */
export function showRange(range: string): string {
  if (range === anyVersion) return 'in any version';
  return tryParseVersion(range.trim()) ? `${range.trim()} or later` : range;
}
