// Entries of a recycle bin are found by path, because the reply that held an id may have been lost.
import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Site } from './site.ts';
import { leafOf, sameName } from './values.ts';
import { literal, post } from './wire/rest.ts';

interface Recycled {
  Id: string;
  DirName: string;
  LeafName: string;
  ItemType: number;
  DeletedDate: string;
}

const recycledWeb = 10;

async function restoreNewest(
  bin: 'web' | 'site',
  path: string,
  site: Site,
  type?: number,
): Promise<void> {
  const select = 'Id,DirName,LeafName,ItemType,DeletedDate';
  const filter = `LeafName%20eq%20${literal(leafOf(path))}`;
  const entries = await site.all<Recycled>(`${bin}/RecycleBin?$select=${select}&$filter=${filter}`);
  const newest = entries
    .filter(({ ItemType }) => type === undefined || ItemType === type)
    .filter(({ DirName, LeafName }) =>
      sameName(`/${DirName}/${LeafName}`.replace('//', '/'), `${site.path}/${path}`),
    )
    .toSorted((a, b) => a.DeletedDate.localeCompare(b.DeletedDate))
    .at(-1);
  if (!newest) throw new SitewrightError('not-in-bin', 'It is not in the recycle bin any more.');
  await site.wire.send(post(`${bin}/RecycleBin(guid'${newest.Id}')/Restore()`));
}

/** A list, item, folder, file or page, by its path in the site. */
export function restoreFromBin(path: string, site: Site): Promise<void> {
  return restoreNewest('web', path, site);
}

/** A sub web goes to the site collection's bin. */
export function restoreWeb(name: string, parent: Site): Promise<void> {
  return restoreNewest('site', name, parent, recycledWeb);
}
