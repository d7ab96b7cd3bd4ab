import { relative, resolve, sep } from 'node:path';

/** Files are recorded relative to their solution; people want them relative to where they are. */
export function relocator(
  root: string,
  from: string,
): <T extends { file?: string }>(located: T) => T {
  return (located) =>
    located.file === undefined
      ? located
      : { ...located, file: relative(from, resolve(root, located.file)).replaceAll(sep, '/') };
}
