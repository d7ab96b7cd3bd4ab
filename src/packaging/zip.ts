import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import { asContent, type Content, copiesOf, inMemory, partOf } from '../storage/content.ts';
import { checkLimit, checkSizes } from './limits.ts';
import { filesFolder } from './package.ts';
import { checksumOf } from './write-zip.ts';

/** Contents by entry name, in the archive's order. */
export type Entries = Map<string, Content>;

export function damaged(why: string): SitewrightError {
  const message = `The package is damaged: ${why}. Fetch or pack it again.`;
  return new SitewrightError('damaged-package', message);
}

class ContentReader extends RandomAccessReader {
  readonly #archive: Content;

  constructor(archive: Content) {
    super();
    this.#archive = archive;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const size = Math.max(0, Math.min(end, this.#archive.size) - start);
    return Readable.from(copiesOf(partOf(this.#archive, start, size)), { objectMode: false });
  }
}

function isInPlace({ fileName, compressionMethod }: Entry): boolean {
  return fileName.startsWith(filesFolder) && compressionMethod === 0;
}

async function contentOf(entry: Entry, zip: ZipFile, archive: Content): Promise<Content> {
  if (!isInPlace(entry)) return asContent(await buffer(await zip.openReadStreamPromise(entry)));
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  return partOf(archive, fileDataStart, entry.compressedSize);
}

type Filter = (name: string) => boolean;

async function extract(zip: ZipFile, archive: Content, isWanted: Filter): Promise<Entries> {
  checkLimit('entries', zip.entryCount);
  const listed: Entry[] = [];
  for await (const entry of zip.eachEntry()) if (isWanted(entry.fileName)) listed.push(entry);
  // yauzl stops any entry that outgrows its stated size, so these sizes can be trusted.
  checkSizes(
    listed.map((entry) => ({ size: entry.uncompressedSize, isInPlace: isInPlace(entry) })),
  );

  const entries: Entries = new Map();
  for (const entry of listed) {
    const name = JSON.stringify(entry.fileName);
    if (entries.has(entry.fileName)) throw damaged(`it holds ${name} twice`);
    const content = await contentOf(entry, zip, archive);
    if (checksumOf(content) !== entry.crc32) throw damaged(`${name} fails its checksum`);
    entries.set(entry.fileName, content);
  }
  return entries;
}

export async function readZip(archive: Content, isWanted: Filter = () => true): Promise<Entries> {
  checkLimit('bytes', archive.size);
  const start = inMemory(partOf(archive, 0, Math.min(2, archive.size)));
  if (Buffer.from(start).toString('latin1') !== 'PK') {
    throw new SitewrightError('foreign-package', 'This is not a package: it is not a zip archive.');
  }
  try {
    const zip = await fromRandomAccessReaderPromise(new ContentReader(archive), archive.size, {
      autoClose: false,
    });
    return await extract(zip, archive, isWanted);
  } catch (thrown) {
    throw thrown instanceof SitewrightError
      ? thrown
      : damaged(messageOf(thrown).replace(/\.$/, ''));
  }
}
