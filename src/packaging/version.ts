import { SitewrightError } from '../errors/sitewright-error.ts';

/** A NuGet version. Build metadata (`+abc`) plays no part in identity or order, and is dropped. */
export interface Version {
  numbers: [major: number, minor: number, patch: number, revision: number];
  /** The labels after the hyphen: `['beta', '2']`. Empty for a release. */
  prerelease: string[];
}

const labels = String.raw`[\da-z-]+(?:\.[\da-z-]+)*`;
const pattern = new RegExp(String.raw`^(\d+(?:\.\d+){0,3})(?:-(${labels}))?(?:\+${labels})?$`, 'i');
const maxLength = 64;
const maxNumber = 2 ** 31 - 1;

export function tryParseVersion(text: string): Version | undefined {
  const [, release, suffix] = (text.length <= maxLength && pattern.exec(text)) || [];
  if (release === undefined) return undefined;
  const [major = 0, minor = 0, patch = 0, revision = 0] = release.split('.').map(Number);
  const prerelease = suffix?.split('.') ?? [];
  if (Math.max(major, minor, patch, revision) > maxNumber) return undefined;
  if (prerelease.some((label) => /^0\d+$/.test(label))) return undefined;
  return { numbers: [major, minor, patch, revision], prerelease };
}

export function parseVersion(text: string): Version {
  const version = tryParseVersion(text);
  if (version) return version;
  throw new SitewrightError(
    'bad-version',
    `${JSON.stringify(text)} is not a NuGet version. Expected one such as 1.2.0, 1.2.0.4 or ` +
      `2.0.0-beta.1, with numbers up to ${maxNumber} and no leading zero in a prerelease number.`,
  );
}

/** `1.02` and `1.2.0.0+abc` both become `1.2.0`. Letters keep their case. */
export function normaliseVersion(text: string): string {
  const { numbers, prerelease } = parseVersion(text);
  const release = (numbers[3] === 0 ? numbers.slice(0, 3) : numbers).join('.');
  return prerelease.length > 0 ? `${release}-${prerelease.join('.')}` : release;
}

function order<T>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

function compareLabels(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [/^\d+$/.test(a), /^\d+$/.test(b)];
  if (aIsNumber && bIsNumber) return order(BigInt(a), BigInt(b));
  return order(bIsNumber, aIsNumber) || order(a.toLowerCase(), b.toLowerCase());
}

function compareLists<T>(a: T[], b: T[], compare: (a: T, b: T) => number): number {
  const orders = a.slice(0, b.length).map((item, index) => compare(item, b[index] as T));
  return orders.find((each) => each !== 0) ?? order(a.length, b.length);
}

/** -1 when `a` is the earlier version, 0 when they are the same one, and otherwise 1. */
export function compareVersions(a: string, b: string): number {
  const [first, second] = [parseVersion(a), parseVersion(b)];
  return (
    compareLists(first.numbers, second.numbers, order) ||
    order(first.prerelease.length === 0, second.prerelease.length === 0) ||
    compareLists(first.prerelease, second.prerelease, compareLabels)
  );
}

export function isPrerelease(version: string): boolean {
  return parseVersion(version).prerelease.length > 0;
}
