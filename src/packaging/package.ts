import { createHash } from 'node:crypto';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { textFormats } from '../model/schema.ts';
import type { Solution } from '../model/solution.ts';
import { parseVersion } from './version.ts';

export interface Package {
  solution: Solution;
  bytes: Uint8Array;
  /** Of the bytes, in lower-case hex. */
  sha256: string;
  /** `{id}.{version}.nupkg` */
  fileName: string;
  nuspec: string;
}

export const indexEntry = 'sitewright.json';

/** Not tied to the format of stored documents, because raising it changes every package's bytes. */
export const packageFormat = 1;

/** What `sitewright.json` holds besides its format: the solution, with entry names for models. */
export type PackageIndex = Omit<Solution, 'models'> & { models: string[] };

export function sha256Of(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

export function isPackageId(id: string): boolean {
  return textFormats['package-id']?.normalise(id) === id;
}

/** The id and version become file names and storage paths. */
export function checkIdentity(id: string, version: string): void {
  if (!isPackageId(id)) {
    throw new SitewrightError(
      'bad-package-id',
      `${JSON.stringify(id)} is not a package id. Expected one such as Contoso.Intranet.`,
    );
  }
  parseVersion(version);
}

export function packageOf(solution: Solution, bytes: Uint8Array, nuspec: string): Package {
  const { id, version } = solution.metadata;
  return { solution, bytes, sha256: sha256Of(bytes), fileName: `${id}.${version}.nupkg`, nuspec };
}
