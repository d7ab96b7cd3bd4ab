import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';

/** Bytes that may be too many to hold at once, such as a package with a video in it. */
export interface Content {
  readonly size: number;
  /** Fills the target with the bytes from this offset on. They must all exist. */
  copyTo(target: Uint8Array, offset: number): void;
}

export type Bytes = Uint8Array | Content;

export function asContent(bytes: Bytes): Content {
  if (!(bytes instanceof Uint8Array)) return bytes;
  return {
    size: bytes.length,
    copyTo: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)),
  };
}

/** The file is opened for each read, so there is nothing to close. */
export function fileContent(path: string, size: number): Content {
  function copyTo(target: Uint8Array, offset: number): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r');
      for (let done = 0; done < target.length;) {
        const count = readSync(descriptor, target, done, target.length - done, offset + done);
        if (count === 0) throw new Error('it has become shorter.');
        done += count;
      }
    } catch (thrown) {
      const message = `Cannot read ${path}: ${messageOf(thrown)}`;
      throw new SitewrightError('unreadable-file', message, { cause: thrown });
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return { size, copyTo };
}

export function partOf(whole: Content, start: number, size: number): Content {
  return { size, copyTo: (target, offset) => whole.copyTo(target, start + offset) };
}

export function joined(pieces: Bytes[]): Content {
  const parts = pieces.map(asContent);
  return {
    size: parts.reduce((sum, { size }) => sum + size, 0),
    copyTo(target, offset) {
      let start = 0;
      for (const part of parts) {
        const from = Math.max(offset, start);
        const to = Math.min(offset + target.length, start + part.size);
        if (from < to) part.copyTo(target.subarray(from - offset, to - offset), from - start);
        start += part.size;
      }
    },
  };
}

/** Each chunk is overwritten by the next, so use it before asking for more. */
export function* chunksOf(bytes: Bytes, chunkSize = 1 << 20): Generator<Uint8Array> {
  const content = asContent(bytes);
  const buffer = Buffer.allocUnsafe(Math.min(chunkSize, content.size));
  for (let offset = 0; offset < content.size; offset += chunkSize) {
    const chunk = buffer.subarray(0, Math.min(chunkSize, content.size - offset));
    content.copyTo(chunk, offset);
    yield chunk;
  }
}

/** For streams, which hold on to their chunks. */
export function* copiesOf(bytes: Bytes): Generator<Buffer> {
  for (const chunk of chunksOf(bytes)) yield Buffer.from(chunk);
}

export function inMemory(bytes: Bytes): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  const all = Buffer.allocUnsafe(bytes.size);
  bytes.copyTo(all, 0);
  return all;
}

/** In lower-case hex. */
export function sha256Of(content: Bytes | string): string {
  const hash = createHash('sha256');
  if (typeof content === 'string' || content instanceof Uint8Array) hash.update(content);
  else for (const chunk of chunksOf(content)) hash.update(chunk);
  return hash.digest('hex');
}
