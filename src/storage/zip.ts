import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { asContent, type Bytes, chunksOf, type Content, copiesOf, partOf } from './content.ts';

/** Contents by entry name, in the archive's order. */
export type Entries = Map<string, Content>;

/** What an archive may hold. The checks throw, before anything is unpacked. */
export interface ZipPolicy {
  checkCount(count: number): void;
  checkSizes(entries: { size: number; isInPlace: boolean }[]): void;
  isWanted?: (name: string) => boolean;
  /** Uncompressed entries in this folder are read from the archive when they are needed. */
  inPlace?: string;
}

export function checksumOf(bytes: Bytes): number {
  let checksum = 0;
  for (const chunk of chunksOf(bytes)) checksum = crc32(chunk, checksum);
  return checksum;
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

async function partFor(entry: Entry, zip: ZipFile, archive: Content): Promise<Content> {
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  return partOf(archive, fileDataStart, entry.compressedSize);
}

/** Throws a plain error that says how the archive is damaged. */
export async function unzip(archive: Content, policy: ZipPolicy): Promise<Entries> {
  const zip = await fromRandomAccessReaderPromise(new ContentReader(archive), archive.size, {
    autoClose: false,
  });
  const isInPlace = ({ fileName, compressionMethod }: Entry): boolean =>
    policy.inPlace !== undefined && fileName.startsWith(policy.inPlace) && compressionMethod === 0;

  policy.checkCount(zip.entryCount);
  const listed: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    if (policy.isWanted?.(entry.fileName) ?? true) listed.push(entry);
  }
  // yauzl stops any entry that outgrows its stated size, so these sizes can be trusted.
  policy.checkSizes(
    listed.map((entry) => ({ size: entry.uncompressedSize, isInPlace: isInPlace(entry) })),
  );

  const entries: Entries = new Map();
  for (const entry of listed) {
    const name = JSON.stringify(entry.fileName);
    if (entries.has(entry.fileName)) throw new Error(`it holds ${name} twice`);
    const content = isInPlace(entry)
      ? await partFor(entry, zip, archive)
      : asContent(await buffer(await zip.openReadStreamPromise(entry)));
    if (checksumOf(content) !== entry.crc32) throw new Error(`${name} fails its checksum`);
    entries.set(entry.fileName, content);
  }
  return entries;
}
