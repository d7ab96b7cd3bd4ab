import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { zipSync } from 'fflate';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';

/** Contents by entry name, in the archive's order. */
export type Entries = Map<string, Uint8Array>;

const mebibyte = 1024 * 1024;

export const packageLimits = {
  bytes: 100 * mebibyte,
  unpackedBytes: 250 * mebibyte,
  entries: 10_000,
};

function checkLimit(limit: keyof typeof packageLimits, amount: number): void {
  const most = packageLimits[limit];
  if (amount <= most) return;
  const excess = {
    bytes: `is larger than ${most / mebibyte} MiB`,
    unpackedBytes: `unpacks to more than ${most / mebibyte} MiB`,
    entries: `has more than ${most} entries`,
  };
  const message = `The package ${excess[limit]}. Split the solution into several packages.`;
  throw new SitewrightError('package-too-large', message);
}

function checkSizes(sizes: number[]): void {
  checkLimit('entries', sizes.length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  checkLimit('unpackedBytes', total);
}

export function damaged(why: string): SitewrightError {
  const message = `The package is damaged: ${why}. Fetch or pack it again.`;
  return new SitewrightError('damaged-package', message);
}

/** Compresses with fflate, because the output of Node's zlib varies by release and processor. */
export function writeZip(entries: Entries): Uint8Array {
  checkSizes(Array.from(entries.values(), (content) => content.length));
  // A zip holds local time, so only a date made of local parts is the same in every zone.
  const mtime = new Date(2000, 0, 2, 12);
  const bytes = zipSync(Object.fromEntries(entries), { level: 6, mtime });
  checkLimit('bytes', bytes.length);
  return bytes;
}

async function extract(zip: ZipFile): Promise<Entries> {
  checkLimit('entries', zip.entryCount);
  const listed: Entry[] = [];
  for await (const entry of zip.eachEntry()) listed.push(entry);
  // yauzl stops any entry that outgrows its stated size, so these sizes can be trusted.
  checkSizes(listed.map((entry) => entry.uncompressedSize));

  const entries: Entries = new Map();
  for (const entry of listed) {
    const name = JSON.stringify(entry.fileName);
    if (entries.has(entry.fileName)) throw damaged(`it holds ${name} twice`);
    const content = await buffer(await zip.openReadStreamPromise(entry));
    if (crc32(content) !== entry.crc32) throw damaged(`${name} fails its checksum`);
    entries.set(entry.fileName, content);
  }
  return entries;
}

export async function readZip(bytes: Uint8Array): Promise<Entries> {
  checkLimit('bytes', bytes.length);
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (archive.toString('latin1', 0, 2) !== 'PK') {
    throw new SitewrightError('foreign-package', 'This is not a package: it is not a zip archive.');
  }
  try {
    return await extract(await fromBufferPromise(archive));
  } catch (thrown) {
    throw thrown instanceof SitewrightError
      ? thrown
      : damaged(messageOf(thrown).replace(/\.$/, ''));
  }
}
