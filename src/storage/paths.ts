import { SitewrightError } from '../errors/sitewright-error.ts';

/** Names that start with a dot are the storage's own, and Azure drops a dot at the end. */
export function isValidPath(path: string): boolean {
  const isBad = (name: string): boolean => /^$|^\.|\.$|[\\\p{Cc}\p{Cs}]/u.test(name);
  return !path.split('/').some(isBad);
}

export function checkPath(path: string): void {
  if (isValidPath(path)) return;
  throw new SitewrightError(
    'bad-storage-path',
    `${JSON.stringify(path)} is not a storage path. Expected names joined by forward slashes, ` +
      'none of which starts or ends with a dot.',
  );
}
