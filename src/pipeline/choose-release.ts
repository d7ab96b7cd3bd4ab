import { isDeepStrictEqual } from 'node:util';
import type { Alteration } from '../engine/alterations.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Package } from '../packaging/package.ts';
import { compareVersions } from '../packaging/version.ts';
import { galleryPathFor, readFromGallery } from '../sharepoint/resources/gallery.ts';
import type { Site } from '../sharepoint/site.ts';
import type { DeployRequest, RollbackRequest } from './deployment.ts';
import { openPackage } from './open-package.ts';
import type { Release } from './release-record.ts';

/** Which release a request installs, and what the site's history becomes. */
export interface Choice {
  item: Package;
  release: Release;
  earlier: Release[];
  isNew: boolean;
  /** What the releases being taken back did, newest first. */
  revert: Alteration[];
}

/** How far back a site can be rolled. It bounds the size of the record. */
const releasesKept = 50;

export async function chooseNext(
  { parameters }: DeployRequest,
  item: Package,
  history: Release[],
  site: Site,
): Promise<Choice> {
  const { sha256 } = item;
  const installed = history.at(-1);
  if (installed?.sha256 === sha256 && isDeepStrictEqual(installed.parameters, parameters)) {
    return { item, release: installed, earlier: history.slice(0, -1), isNew: false, revert: [] };
  }
  const { version } = item.solution.metadata;
  const path = await galleryPathFor(item, history, site);
  const deployedAt = new Date().toISOString();
  const release = { version, sha256, path, parameters, deployedAt, altered: [] };
  return { item, release, earlier: history.slice(1 - releasesKept), isNew: true, revert: [] };
}

export async function chooseEarlier(
  { packageId, to, site: url }: RollbackRequest,
  history: Release[],
  site: Site,
): Promise<Choice> {
  const installed = history.at(-1);
  if (!installed) {
    throw new SitewrightError('not-installed', `${packageId} is not installed on ${url}.`);
  }
  const isAsked = ({ version }: Release): boolean => compareVersions(version, to ?? '') === 0;
  const index = to === undefined ? history.length - 2 : history.findLastIndex(isAsked);
  const release = history[index];
  if (!release) {
    const versions = history.map(({ version }) => version).join(', ');
    const wanted = to === undefined ? `before ${installed.version}` : to;
    throw new SitewrightError(
      'no-such-release',
      `${packageId} has no release ${wanted} on this site. Its releases are: ${versions}.`,
    );
  }
  const where = `${release.path} in the site's metapack-gallery library`;
  const item = await openPackage(await readFromGallery(release.path, site), release.sha256, where);
  const revert = history
    .slice(index + 1)
    .flatMap(({ altered }) => altered)
    .toReversed();
  return { item, release, earlier: history.slice(0, index), isNew: false, revert };
}
