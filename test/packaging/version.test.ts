import { expect, test } from 'vitest';
import { compareVersions, normaliseVersion, parseVersion } from '../../src/packaging/version.ts';

test.each([
  ['1', '1.0.0'],
  ['1.02', '1.2.0'],
  ['1.2.3.0', '1.2.3'],
  ['1.2.3.4', '1.2.3.4'],
  ['1.0-Beta-x.1+build.05', '1.0.0-Beta-x.1'],
])('%s is normalised to %s, and is the same version', (text, expected) => {
  expect(normaliseVersion(text)).toBe(expected);
  expect(compareVersions(text, expected.toLowerCase())).toBe(0);
});

test.each([
  '',
  'v1.0',
  '1.',
  '1.2.3.4.5',
  '1.0-',
  '1.0-a..b',
  '1.0-rc.01',
  '1.0/x',
  '2147483648.0',
])('%j is not a version', (text) => {
  expect(() => parseVersion(text)).toThrow(expect.objectContaining({ code: 'bad-version' }));
});

test('every pair of versions is ordered as NuGet orders it', () => {
  const prereleases = [
    '9',
    '10',
    'alpha',
    'alpha.1',
    'alpha.x',
    'Beta.2',
    'beta.10',
    'rc10',
    'rc2',
  ];
  const releases = ['1.0.0', '1.0.0.1-a', '1.0.0.1', '1.0.1', '1.9', '1.10', '2'];
  const ordered = [...prereleases.map((label) => `1.0.0-${label}`), ...releases];
  for (const [i, a] of ordered.entries()) {
    for (const [j, b] of ordered.entries()) {
      expect(compareVersions(a, b), `${a} against ${b}`).toBe(Math.sign(i - j));
    }
  }
});
