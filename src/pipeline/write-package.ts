import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import type { Package } from '../packaging/package.ts';

/** Gives the path of the file. */
export async function writePackage({ fileName, bytes }: Package, folder: string): Promise<string> {
  const path = join(folder, fileName);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(path, bytes);
  } catch (thrown) {
    throw new SitewrightError('unwritable', `Could not write ${path}: ${messageOf(thrown)}`);
  }
  return path;
}
