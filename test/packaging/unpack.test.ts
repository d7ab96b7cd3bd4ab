import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { SitewrightError } from '../../src/errors/sitewright-error.ts';
import { pack } from '../../src/packaging/pack.ts';
import { unpack } from '../../src/packaging/unpack.ts';
import type { Bytes } from '../../src/storage/content.ts';
import { bytesOf, textOf } from '../storage/fixtures.ts';
import { sample } from './sample.ts';

const packed = pack(sample());
const entries = unzipSync(packed.bytes);
const index = JSON.parse(textOf(entries['sitewright.json'])!);

const withEntry = (name: string, text: string) =>
  zipSync({ ...entries, [name]: bytesOf(text) }, { level: 0 });
const withIndex = (changes: object) =>
  withEntry('sitewright.json', JSON.stringify({ ...index, ...changes }));
const edited = (bytes: Uint8Array, from: string, to: string) =>
  Buffer.from(Buffer.from(bytes).toString('latin1').replaceAll(from, to), 'latin1');

function statingSize(size: number) {
  const bytes = Buffer.from(packed.bytes);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return bytes;
}

test('unpacking gives back what was packed, with parameters in their order', async () => {
  const unpacked = await unpack(packed.bytes);
  expect(unpacked).toEqual(packed);
  expect(Object.keys(unpacked.solution.parameters)).toEqual(['rowLimit', 'group']);
  expect(pack(unpacked.solution).sha256).toBe(packed.sha256);
});

const crowd = Array.from({ length: 10_001 }, (_, name) => [name, new Uint8Array()]);
const metapack = zipSync({ 'MetaPackSolution.xml': bytesOf('<a/>') });
const twice = ['models/0001.json', 'models/0001.json'];

test.each<[string, string, Bytes]>([
  ['foreign-package', 'not a zip', bytesOf('id: Contoso')],
  ['foreign-package', 'without sitewright.json', zipSync({ 'a.dll': bytesOf('x') })],
  ['damaged-package', 'no nuspec', metapack],
  ['newer-format', 'Upgrade Sitewright', withIndex({ format: 2, models: 'elsewhere' })],
  ['package-too-large', 'unpacks to more than', statingSize(2 ** 31)],
  ['package-too-large', 'entries', zipSync(Object.fromEntries(crowd), { level: 0 })],
  [
    'package-too-large',
    'larger than',
    { size: 2 ** 30 + 1, copyTo: (target) => void target.fill(0) },
  ],
  ['damaged-package', 'too many bytes', statingSize(10)],
  ['damaged-package', 'central directory', packed.bytes.subarray(0, -30)],
  ['damaged-package', 'checksum', edited(withIndex({}), 'Clients', 'Clientz')],
  ['damaged-package', 'relative path', withEntry('../a.json', '{}')],
  ['damaged-package', 'holds "models/0001.json" twice', edited(packed.bytes, '0002.j', '0001.j')],
  ['damaged-package', 'not a JSON object', withEntry('models/0001.json', '{')],
  ['damaged-package', 'is missing', withIndex({ models: ['models/0003.json'] })],
  ['damaged-package', 'lists a model twice', withIndex({ models: twice })],
  ['damaged-package', 'id or version', withIndex({ metadata: null })],
  [
    'damaged-package',
    'its dependencies',
    withIndex({ metadata: { ...index.metadata, dependencies: { A: 1 } } }),
  ],
  ['damaged-package', 'malformed', withEntry('Contoso.Intranet.nuspec', '<package>')],
  ['damaged-package', 'not describe', withIndex({ metadata: { ...index.metadata, version: '2' } })],
  ['bad-package-id', '../x', withIndex({ metadata: { id: '../x', version: '1.0' } })],
])('refuses with %s: %s', async (code, text, bytes) => {
  const message = expect.stringContaining(text);
  await expect(unpack(bytes)).rejects.toMatchObject({ code, message });
});

test('a changed byte gives a refusal or the same solution, never another', async () => {
  const mutation = fc.asyncProperty(
    fc.nat(packed.bytes.length - 1),
    fc.nat(255),
    async (at, to) => {
      const result = await unpack(packed.bytes.with(at, to)).catch((thrown) => thrown);
      if (!(result instanceof SitewrightError)) expect(result.solution).toEqual(sample());
    },
  );
  await fc.assert(mutation, { seed: 1, numRuns: 500 });
});
