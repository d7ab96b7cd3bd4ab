import type { Diagnostic } from '../errors/diagnostic.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { textFormats } from '../model/schema.ts';
import type { Solution } from '../model/solution.ts';
import { type Content, inMemory, sha256Of } from '../storage/content.ts';
import { parseVersion } from './version.ts';

export interface Package {
  solution: Solution;
  /** The archive. Large side files stay on the disk until they are read. */
  content: Content;
  /** The whole archive in memory. Prefer `content`. */
  readonly bytes: Uint8Array;
  /** The side files, by SHA-256. */
  files: Map<string, Content>;
  /** Of the bytes, in lower-case hex. */
  sha256: string;
  /** `{id}.{version}.nupkg` */
  fileName: string;
  nuspec: string;
  /** From reading the models of a MetaPack package. Those of ours were read when it was packed. */
  warnings?: Diagnostic[];
}

export const indexEntry = 'sitewright.json';

export const filesFolder = 'files/';

export function fileEntry(sha256: string): string {
  return `${filesFolder}${sha256}.bin`;
}

/** Not tied to the format of stored documents, because raising it changes every package's bytes. */
export const packageFormat = 1;

/** What `sitewright.json` holds besides its format: the solution, with entry names for models. */
export type PackageIndex = Omit<Solution, 'models'> & { models: string[] };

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

export function packageOf(
  solution: Solution,
  content: Content,
  nuspec: string,
  files: Package['files'],
): Package {
  const { id, version } = solution.metadata;
  const item = {
    solution,
    files,
    sha256: sha256Of(content),
    fileName: `${id}.${version}.nupkg`,
    nuspec,
  };
  let bytes: Uint8Array | undefined;
  // Not enumerable, so that copying or printing a package does not read it all.
  return Object.defineProperties(item, {
    content: { value: content },
    bytes: { get: () => (bytes ??= inMemory(content)) },
  }) as Package;
}
