import { InvalidInput, SitewrightError } from '../../errors/sitewright-error.ts';
import { listOf } from '../../model/wording.ts';
import { checkIdentity, type Package } from '../package.ts';
import { satisfies, tryParseRange } from '../range.ts';
import { unpack } from '../unpack.ts';
import { compareVersions, isPrerelease, normaliseVersion, tryParseVersion } from '../version.ts';
import type { Gallery, Offer } from './gallery.ts';

/** A version that one of several galleries holds. */
export interface Available extends Omit<Offer, 'download'> {
  /** Downloads it, once. */
  open(): Promise<Package>;
}

async function openOffer(id: string, offer: Offer, { name }: Gallery): Promise<Package> {
  const what = `${id} ${offer.version} in ${name}`;
  const item = await unpack(await offer.download()).catch((thrown: unknown) => {
    if (!(thrown instanceof SitewrightError) || thrown instanceof InvalidInput) throw thrown;
    throw new SitewrightError(thrown.code, `${what}: ${thrown.message}`);
  });
  const actual = item.solution.metadata;
  const isSame = actual.id.toLowerCase() === id.toLowerCase();
  if (isSame && compareVersions(actual.version, offer.version) === 0) return item;
  throw new SitewrightError('wrong-package', `${what} is really ${actual.id} ${actual.version}.`);
}

/** Lowest first. A version that several galleries hold comes from the first of them. */
export async function availableVersions(id: string, galleries: Gallery[]): Promise<Available[]> {
  checkIdentity(id, '0');
  const lists = await Promise.all(
    galleries.map(async (gallery) => ({ gallery, offers: await gallery.offers(id) })),
  );
  const found = new Map<string, Available>();
  for (const { gallery, offers } of lists) {
    for (const offer of offers) {
      const { version, unlisted } = offer;
      const key = normaliseVersion(version).toLowerCase();
      let opening: Promise<Package> | undefined;
      const open = (): Promise<Package> => (opening ??= openOffer(id, offer, gallery));
      if (!found.has(key)) found.set(key, { version, unlisted, open });
    }
  }
  return [...found.values()].toSorted((a, b) => compareVersions(a.version, b.version));
}

/** A sentence on what the galleries do have, for when it is not what was wanted. */
export function describeStock(id: string, available: Available[], galleries: Gallery[]): string {
  if (galleries.length === 0) return 'No gallery was named: give one with --source.';
  const where = listOf(galleries.map(({ name }) => name));
  if (available.length === 0) return `There is no ${id} in ${where}.`;
  const versions = available.map(({ version, unlisted }) =>
    unlisted ? `${version} (unlisted)` : version,
  );
  const shown = versions.length > 12 ? ['…', ...versions.slice(-12)] : versions;
  return `The versions of ${id} in ${where} are: ${shown.join(', ')}.`;
}

export interface Wanted {
  /** Exactly this version, or the latest in this range. The latest of all when left out. */
  version?: string;
  /** Whether the latest may be a prerelease. */
  prerelease?: boolean;
}

export async function findVersion(
  id: string,
  { version: wanted, prerelease }: Wanted,
  galleries: Gallery[],
): Promise<Available> {
  const isExact = wanted !== undefined && (tryParseVersion(wanted) || isSingle(wanted));
  const range = wanted !== undefined && tryParseVersion(wanted) ? `[${wanted}]` : wanted;
  const available = await availableVersions(id, galleries);
  const fitting = available.filter(
    ({ version, unlisted }) =>
      (range === undefined || satisfies(version, range)) && (isExact || !unlisted),
  );
  const found = fitting.findLast(({ version }) => isExact || prerelease || !isPrerelease(version));
  if (found) return found;
  const stock = describeStock(id, available, galleries);
  const hint = fitting.length > 0 ? ' Add --prerelease to allow a prerelease.' : '';
  const what = wanted === undefined ? `a release of ${id}` : `${id} ${wanted}`;
  throw new SitewrightError('package-not-found', `Could not find ${what}. ${stock}${hint}`);
}

function isSingle(range: string): boolean {
  const { min, max } = tryParseRange(range) ?? {};
  return min !== undefined && max !== undefined && compareVersions(min.version, max.version) === 0;
}
