import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Gallery } from '../../src/packaging/galleries/gallery.ts';
import { pack } from '../../src/packaging/pack.ts';
import { satisfies } from '../../src/packaging/range.ts';
import { resolve } from '../../src/packaging/resolve.ts';
import { sample } from './sample.ts';

/** `A 1.0 B=[1,2) C=2` */
function described(text: string) {
  const [id = '', version = '', ...needs] = text.split(' ');
  return { id, version, dependencies: Object.fromEntries(needs.map((need) => need.split('='))) };
}

const packed = (text: string) => pack({ ...sample(described(text)), models: [] });

function galleryOf(stock: string[]): Gallery {
  return {
    name: 'the gallery',
    push: () => Promise.reject(new Error('Resolving writes nothing.')),
    offers: async (id) =>
      stock
        .filter((text) => described(text).id.toLowerCase() === id.toLowerCase())
        .map((text) => ({ ...described(text), download: async () => packed(text).content })),
  };
}

async function installs(root: string, stock: string[], installed: string[] = [], options = {}) {
  const items = await resolve(packed(root), installed.map(described), [galleryOf(stock)], options);
  return items.map(({ solution: { metadata } }) => `${metadata.id} ${metadata.version}`);
}

test.each([
  ['the lowest version', 'A 1 B=1.5', ['B 1', 'B 10', 'B 2'], [], 'B 2, A 1'],
  [
    'a shared dependency once',
    'A 1 B=1 C=1',
    ['B 1 d=1', 'C 1 D=2', 'D 1', 'D 2'],
    [],
    'D 2, B 1, C 1, A 1',
  ],
  [
    'a later one, when a deeper range needs it',
    'A 1 B=1 C=1',
    ['B 1', 'B 2', 'C 1 D=1', 'D 1 B=2'],
    [],
    'B 2, D 1, C 1, A 1',
  ],
  [
    'a later one, when the lowest conflicts',
    'A 1 B=1 C=2',
    ['B 1 C=[1]', 'B 2 C=2', 'C 1', 'C 2'],
    [],
    'C 2, B 2, A 1',
  ],
  ['nothing that is installed and in range', 'A 1 B=[1,3)', ['B 1', 'B 2.5'], ['b 2'], 'A 1'],
  ['an upgrade of what is too old', 'A 1 B=2', ['B 2', 'B 3'], ['B 1'], 'B 2, A 1'],
  [
    'an upgrade that a deeper range needs',
    'A 1 B=1 C=1',
    ['B 2', 'C 1 D=1', 'D 1 B=2'],
    ['B 1'],
    'B 2, D 1, C 1, A 1',
  ],
  [
    'what an installed dependant allows',
    'A 1 B=2',
    ['B 2', 'B 3'],
    ['B 1', 'X 1 B=(2,)'],
    'B 3, A 1',
  ],
  ['a release before a prerelease', 'A 1-rc B=1', ['B 1.1-rc', 'B 2'], [], 'B 2, A 1-rc'],
  ['a prerelease for a prerelease', 'A 1-rc B=1', ['B 1.1-rc'], [], 'B 1.1-rc, A 1-rc'],
  ['a prerelease that the range names', 'A 1 B=1-a', ['B 1-b', 'B 1'], [], 'B 1-b, A 1'],
])('takes %s', async (_, root, stock, installed, expected) => {
  expect((await installs(root, stock, installed)).join(', ')).toBe(expected);
});

test.each([
  ['A 1 A=1', [], [], 'dependency-cycle', 'A 1 -> A 1 or later'],
  [
    'A 1 B=1 C=1',
    ['B 1 C=1', 'C 1 B=1'],
    [],
    'dependency-cycle',
    'A 1 -> B 1 -> C 1 -> B 1 or later',
  ],
  ['A 2 B=1', [], ['A 1', 'B 1 A=1'], 'dependency-cycle', 'A 2 -> B 1 -> A 1 or later'],
  [
    'A 1 B=1 C=1',
    ['B 1 D=[1]', 'C 1 D=2', 'D 1', 'D 2'],
    [],
    'dependency-conflict',
    'A 1 -> B 1 -> D [1]\n  A 1 -> C 1 -> D 2 or later',
  ],
  [
    'A 1 B=1',
    ['B 1 C=5', 'C 1'],
    [],
    'missing-dependency',
    'A 1 -> B 1 -> C 5 or later\nThe versions of C in the gallery are: 1.',
  ],
  ['A 1 B=1', ['B 2-rc'], [], 'missing-dependency', '--prerelease'],
  ['A 1 B=[1]', ['B 1'], ['B 2'], 'dependency-conflict', 'never downgraded'],
  [
    'A 1 B=2',
    ['B 2'],
    ['B 1', 'X 1 B=[1,2)'],
    'dependency-conflict',
    'X 1 -> B [1,2) (installed)\n  A 1 -> B 2 or later',
  ],
  ['B 2', [], ['B 1', 'X 1 B=[1,2)'], 'dependency-conflict', 'B 2 would break'],
  // X 2 would do, but X is installed and in range.
  [
    'A 1 B=2 X=1',
    ['B 2', 'X 2 B=2'],
    ['B 1', 'X 1 B=[1]'],
    'dependency-conflict',
    'A 1 -> X 1 -> B [1]',
  ],
])('refuses %s from %j with %j installed', async (root, stock, installed, code, message) => {
  await expect(installs(root, stock, installed)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});

test('takes a prerelease when told to', async () => {
  expect(await installs('A 1 B=1', ['B 2-rc'], [], { prerelease: true })).toEqual([
    'B 2-rc',
    'A 1',
  ]);
});

test('asks no gallery for what is installed', async () => {
  const down = { ...galleryOf([]), offers: () => Promise.reject(new Error('It is down.')) };
  expect(await resolve(packed('A 1 B=1'), [described('B 1')], [down])).toHaveLength(1);
});

test('finds a solution whenever trying every combination does', async () => {
  const ids = ['B', 'C', 'D'];
  const needs = (others: string[]) =>
    fc
      .tuple(...others.map((id) => fc.constantFrom('', '', ` ${id}=1`, ` ${id}=[1]`, ` ${id}=2`)))
      .map((parts) => parts.join(''));
  const stocks = fc.tuple(
    ...ids.flatMap((id, at) =>
      [1, 2].map((version) => needs(ids.slice(at + 1)).map((text) => `${id} ${version}${text}`)),
    ),
  );
  /** Whether all that `text` needs is among `chosen`. */
  const isMet = (text: string, chosen: string[]): boolean =>
    Object.entries<string>(described(text).dependencies).every(([id, range]) => {
      const found = chosen.find((each) => described(each).id === id);
      return found && satisfies(described(found).version, range) && isMet(found, chosen);
    });

  await fc.assert(
    fc.asyncProperty(needs(ids), stocks, async (wanted, stock) => {
      const root = `A 1${wanted}`;
      const combinations = Array.from({ length: 8 }, (_, bits) =>
        ids.map((_id, at) => stock[2 * at + ((bits >> at) & 1)]),
      );
      const found = await installs(root, stock).catch(() => undefined);
      expect(found !== undefined).toBe(combinations.some((chosen) => isMet(root, chosen)));
      const chosen = stock.filter((text) => found?.includes(text.slice(0, 3)));
      expect(isMet(root, chosen)).toBe(found !== undefined);
    }),
    { numRuns: 100 },
  );
});
