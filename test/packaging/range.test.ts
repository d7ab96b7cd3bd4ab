import { expect, test } from 'vitest';
import { parseRange, satisfies } from '../../src/packaging/range.ts';
import { packageOf } from '../support/test-site.ts';

const versions = ['0.9', '1.0.0-rc', '1.0', '1.0.0.1', '1.10', '2.0.0-beta', '2.0.0.0', '3'];

test.each([
  ['1.0', '1.0 1.0.0.1 1.10 2.0.0-beta 2.0.0.0 3'],
  ['[1.0,)', '1.0 1.0.0.1 1.10 2.0.0-beta 2.0.0.0 3'],
  ['(1.0,)', '1.0.0.1 1.10 2.0.0-beta 2.0.0.0 3'],
  ['[1.0.0+abc]', '1.0'],
  ['(,1.0]', '0.9 1.0.0-rc 1.0'],
  ['(,1.0)', '0.9 1.0.0-rc'],
  [' [ 1.2 , 2 ] ', '1.10 2.0.0-beta 2.0.0.0'],
  ['(1.0,2.0)', '1.0.0.1 1.10 2.0.0-beta'],
  ['[1.0.0-RC,1.9)', '1.0.0-rc 1.0 1.0.0.1'],
])('%s holds %s', (range, expected) => {
  expect(versions.filter((version) => satisfies(version, range)).join(' ')).toBe(expected);
});

test.each([
  '',
  '(1.0)',
  '[1.0)',
  '[,]',
  '[2.0,1.0]',
  '[1.0,1.0)',
  '[1,2,3]',
  '[1.0',
  '1.*',
  '^1.0',
])('%j is refused', (range) =>
  expect(() => parseRange(range)).toThrow(/not a NuGet version range/),
);

test('a solution cannot be packed with a range that nothing lies in', async () => {
  const manifest = 'dependencies: { Core: "[2.0,1.10]" }';
  await expect(packageOf('lists: []', { manifest })).rejects.toThrow(
    /sitewright\.yml:4:.*No version of Core can lie/,
  );
});
