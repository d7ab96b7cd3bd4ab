import { deflateSync } from 'fflate';
import { asContent, type Bytes, type Content, joined } from '../storage/content.ts';
import { checksumOf } from '../storage/zip.ts';
import { checkLimit, checkSizes } from './limits.ts';

const signatures = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50 };
const zipVersion = 20;
/** Noon on 2 January 2000, as MS-DOS writes it. */
const [time, date] = [12 << 11, (20 << 9) | (1 << 5) | 2];

/** Little-endian numbers, each with its width in bytes. */
function record(...numbers: [width: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(numbers.reduce((sum, [width]) => sum + width, 0));
  numbers.reduce((offset, [width, value]) => bytes.writeUIntLE(value, offset, width), 0);
  return bytes;
}

/**
 * Texts are compressed with fflate, because the output of Node's zlib varies by release and
 * processor. Contents are stored as they are, so that the archive can refer to them in place.
 * Names must be ASCII.
 */
export function writeZip(entries: [name: string, data: string | Content][]): Content {
  const body: Bytes[] = [];
  const directory: Buffer[] = [];
  checkSizes(
    entries.map(([, data]) =>
      typeof data === 'string'
        ? { size: Buffer.byteLength(data), isInPlace: false }
        : { size: data.size, isInPlace: true },
    ),
  );

  let offset = 0;
  for (const [entry, data] of entries) {
    const name = Buffer.from(entry);
    const plain = typeof data === 'string' ? Buffer.from(data) : data;
    const packed = asContent(
      plain instanceof Uint8Array ? deflateSync(plain, { level: 6 }) : plain,
    );
    const shared = record(
      [2, zipVersion],
      [2, 0],
      [2, typeof data === 'string' ? 8 : 0],
      [2, time],
      [2, date],
      [4, checksumOf(plain)],
      [4, packed.size],
      [4, asContent(plain).size],
      [2, name.length],
      [2, 0],
    );
    const header = Buffer.concat([record([4, signatures.local]), shared, name]);
    const start = record([4, signatures.central], [2, zipVersion]);
    // No comment, the first disk, and no attributes.
    directory.push(start, shared, record([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]), name);
    body.push(header, packed);
    offset += header.length + packed.size;
  }
  const listing = Buffer.concat(directory);
  const count: [number, number] = [2, entries.length];
  const end = record(
    [4, signatures.end],
    [4, 0],
    count,
    count,
    [4, listing.length],
    [4, offset],
    [2, 0],
  );
  const archive = joined([...body, listing, end]);
  checkLimit('bytes', archive.size);
  return archive;
}
