import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { encodingNamed } from '../../model/procedure/check-call.ts';
import type { Call } from './call.ts';

/** Out of 100. A guess from a few bytes is worth less than a code page that someone has named. */
const confidenceOverCodePage = 80;
const sampleBytes = 64 * 1024;

function markedIn(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 3);
  if (start === 'efbbbf') return 'utf-8';
  return { fffe: 'utf-16le', feff: 'utf-16be' }[start.slice(0, 4)];
}

function declaredIn(bytes: Buffer, contentType = ''): string | undefined {
  const start = bytes.toString('latin1', 0, 1024);
  const inHeader = /;\s*charset\s*=\s*"?([\w-]+)/i.exec(contentType)?.[1];
  const inText = /(?:^\s*<\?xml[^>]*\sencoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)/i.exec(
    start,
  )?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, whatever .NET has written there.
  const name = inHeader ?? (/^utf-?(16|32)/i.test(inText ?? '') ? undefined : inText);
  return name && encodingNamed(name);
}

function decode(bytes: Buffer, encoding: string): string {
  const isKnown: boolean = iconv.encodingExists(encoding);
  return isKnown ? iconv.decode(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
}

async function detect(
  bytes: Buffer,
  declared?: string,
  codePage?: string,
): Promise<string | undefined> {
  const isPlain = !bytes.includes(0) && !bytes.includes(0x1b);
  if (isPlain && isUtf8(bytes)) return 'utf-8';
  // Many servers declare UTF-8 whatever they send.
  if (declared && !/^utf-?8$/.test(declared)) return declared;
  const { analyse } = await import('chardet');
  for (const { name, confidence } of analyse(bytes.subarray(0, sampleBytes))) {
    if (codePage && confidence < confidenceOverCodePage) break;
    const guess = encodingNamed(name);
    if (guess && !decode(bytes, guess).includes('\uFFFD')) return guess;
  }
  return codePage;
}

/** A byte order mark outranks all else, and a code page that the call names outranks the reply's. */
export async function decodeReply(
  bytes: Buffer,
  contentType: string | undefined,
  call: Call,
): Promise<string> {
  const codePage = call.codePage ? encodingNamed(call.codePage) : undefined;
  const declared = declaredIn(bytes, contentType);
  const chosen = call.codePageAutoDetect
    ? await detect(bytes, declared, codePage)
    : (codePage ?? declared);
  return decode(bytes, markedIn(bytes) ?? chosen ?? 'utf-8');
}
