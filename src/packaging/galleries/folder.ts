import { createHash, randomUUID } from 'node:crypto';
import { constants, existsSync } from 'node:fs';
import { copyFile, link, mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf, SitewrightError } from '../../errors/sitewright-error.ts';
import { chunksOf, copiesOf, fileContent } from '../../storage/content.ts';
import { hasCode, unless } from '../../storage/files.ts';
import { identify } from '../identify.ts';
import type { Package } from '../package.ts';
import { normaliseVersion, tryParseVersion } from '../version.ts';
import { type Gallery, holds, type Offer, versionExists } from './gallery.ts';

async function namesIn(folder: string): Promise<string[]> {
  return (await unless(['ENOENT', 'ENOTDIR'], readdir(folder)))?.toSorted() ?? [];
}

/** `A.1.0.nupkg`, `A.1.0/A.1.0.nupkg`, `A/A.1.0.nupkg` and `a/1.0.0/a.1.0.0.nupkg`. */
async function filesOf(id: string, folder: string, depth = 0): Promise<string[]> {
  const found: string[] = [];
  for (const name of await namesIn(folder)) {
    const isOwn = `${name}.`.toLowerCase().startsWith(`${id.toLowerCase()}.`);
    const path = join(folder, name);
    if (/\.nupkg$/i.test(name)) {
      if (isOwn && !/\.symbols\.nupkg$/i.test(name)) found.push(path);
    } else if (depth < 2 && (isOwn || (depth === 1 && tryParseVersion(name)))) {
      found.push(...(await filesOf(id, path, depth + 1)));
    }
  }
  return found;
}

/** The name cannot settle it: `A.2.1.0.nupkg` may be version 1.0 of `A.2`. */
async function offerOf(file: string, id: string): Promise<Offer[]> {
  const content = fileContent(file, (await stat(file)).size);
  // A damaged file goes by its name, so that it is reported if chosen rather than passed over.
  const named = { id, version: basename(file).slice(id.length + 1, -'.nupkg'.length) };
  const { id: stated, version } = (await identify(content)) ?? named;
  if (stated.toLowerCase() !== id.toLowerCase() || !tryParseVersion(version)) return [];
  return [{ version, download: () => Promise.resolve(content) }];
}

/** NuGet reads one layout at a time, so a loose file would hide such a folder's packages from it. */
async function hasFolderPerVersion(folder: string): Promise<boolean> {
  const names = await namesIn(folder);
  if (names.some((name) => /\.nupkg$/i.test(name))) return false;
  for (const id of names) {
    for (const version of (await namesIn(join(folder, id))).filter(tryParseVersion)) {
      const files = await namesIn(join(folder, id, version));
      if (files.includes(`${id}.${version}.nupkg`)) return true;
    }
  }
  return false;
}

/** Readers never see a part of the file. False if there is one already. */
async function create(file: string, { content }: Package): Promise<boolean> {
  const draft = join(dirname(file), `.${randomUUID()}.tmp`);
  await mkdir(dirname(file), { recursive: true });
  try {
    await writeFile(draft, copiesOf(content));
    // Some shares have no hard links.
    await link(draft, file).catch(() => copyFile(draft, file, constants.COPYFILE_EXCL));
    return true;
  } catch (thrown) {
    if (hasCode(thrown, 'EEXIST')) return false;
    throw thrown;
  } finally {
    await rm(draft, { force: true });
  }
}

async function add(folder: string, item: Package): Promise<boolean> {
  const { id } = item.solution.metadata;
  const version = normaliseVersion(item.solution.metadata.version);
  const name = `${id}.${version}.nupkg`;
  if (!(await hasFolderPerVersion(folder))) return create(join(folder, name), item);

  const place = (file: string): string => join(folder, join(id, version, file).toLowerCase());
  if (!(await create(place(name), item))) return false;
  const hash = createHash('sha512');
  for (const chunk of chunksOf(item.content)) hash.update(chunk);
  await writeFile(place(`${id}.nuspec`), item.nuspec);
  await writeFile(place(`${name}.sha512`), hash.digest('base64'));
  return true;
}

/** A folder or share, in any of NuGet's layouts. The first push creates it. */
export function folderGallery(folder: string): Gallery {
  async function explained<T>(verb: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (thrown) {
      if (thrown instanceof SitewrightError) throw thrown;
      const isMissing = hasCode(thrown, 'ENOENT') && !existsSync(folder);
      const why = isMissing ? 'there is no such folder.' : messageOf(thrown);
      throw new SitewrightError(
        'gallery-failed',
        `Could not ${verb} the gallery ${folder}: ${why}`,
      );
    }
  }

  const offers: Gallery['offers'] = (id) =>
    explained('read', async () => {
      // A mistyped source must not pass for an empty one.
      await readdir(folder);
      const found: Offer[] = [];
      for (const file of await filesOf(id, folder)) found.push(...(await offerOf(file, id)));
      return found;
    });

  const push: Gallery['push'] = (item) =>
    explained('write to', async () => {
      await mkdir(folder, { recursive: true });
      if (await holds({ offers }, item)) return { created: false };
      if (await add(folder, item)) return { created: true };
      if (await holds({ offers }, item)) return { created: false };
      throw versionExists(item);
    });

  return { name: folder, offers, push };
}
