import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import { type Content, inMemory, partOf } from '../storage/content.ts';
import { type Entries, unzip, type ZipPolicy } from '../storage/zip.ts';
import { checkLimit, checkSizes } from './limits.ts';
import { filesFolder } from './package.ts';

export type { Entries };

export function damaged(why: string): SitewrightError {
  const message = `The package is damaged: ${why}. Fetch or pack it again.`;
  return new SitewrightError('damaged-package', message);
}

export async function readZip(
  archive: Content,
  isWanted?: ZipPolicy['isWanted'],
): Promise<Entries> {
  checkLimit('bytes', archive.size);
  const start = inMemory(partOf(archive, 0, Math.min(2, archive.size)));
  if (Buffer.from(start).toString('latin1') !== 'PK') {
    throw new SitewrightError('foreign-package', 'This is not a package: it is not a zip archive.');
  }
  try {
    const checkCount = (count: number): void => checkLimit('entries', count);
    return await unzip(archive, { checkCount, checkSizes, isWanted, inPlace: filesFolder });
  } catch (thrown) {
    throw thrown instanceof SitewrightError
      ? thrown
      : damaged(messageOf(thrown).replace(/\.$/, ''));
  }
}
