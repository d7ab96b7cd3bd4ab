import { SitewrightError } from '../errors/sitewright-error.ts';

const mebibyte = 1024 * 1024;

export const packageLimits = {
  bytes: 1024 * mebibyte,
  /** Side files are read in place, and do not count. */
  unpackedBytes: 250 * mebibyte,
  entries: 10_000,
};

export function checkLimit(limit: keyof typeof packageLimits, amount: number): void {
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

export function checkSizes(entries: { size: number; isInPlace: boolean }[]): void {
  const total = (inPlace: boolean): number =>
    entries.reduce((sum, { size, isInPlace }) => sum + (isInPlace === inPlace ? size : 0), 0);
  checkLimit('entries', entries.length);
  checkLimit('unpackedBytes', total(false));
  checkLimit('bytes', total(true));
}
