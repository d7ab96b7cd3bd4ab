import { SitewrightError } from '../../errors/sitewright-error.ts';
import { type Bytes, sha256Of } from '../../storage/content.ts';
import type { Package } from '../package.ts';
import { compareVersions } from '../version.ts';

/** One version that a gallery holds. */
export interface Offer {
  version: string;
  /** An unlisted version is never the latest, but can still be named or depended on. */
  unlisted?: boolean;
  download(): Promise<Bytes>;
}

/** Somewhere that packages are kept: a folder, the blob container or a NuGet feed. */
export interface Gallery {
  /** For messages. It holds no credential. */
  name: string;
  /** Every version of a package, in any order. The id's case does not count. */
  offers(id: string): Promise<Offer[]>;
  /** `created` is false when these bytes were there already. Other bytes are refused. */
  push(item: Package): Promise<{ created: boolean }>;
}

export function versionExists({ solution: { metadata } }: Package): SitewrightError {
  return new SitewrightError(
    'version-exists',
    `${metadata.id} ${metadata.version} is already published with other contents. A published ` +
      'version never changes, so give this one a new version.',
  );
}

/** Whether the gallery has these very bytes. Throws if it has others under their version. */
export async function holds(gallery: Pick<Gallery, 'offers'>, item: Package): Promise<boolean> {
  const { id, version } = item.solution.metadata;
  const offers = await gallery.offers(id);
  const same = offers.find((offer) => compareVersions(offer.version, version) === 0);
  if (same && sha256Of(await same.download()) !== item.sha256) throw versionExists(item);
  return same !== undefined;
}
