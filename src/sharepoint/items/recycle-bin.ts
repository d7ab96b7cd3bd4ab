import { SitewrightError } from '../../errors/sitewright-error.ts';
import type { Site } from '../site.ts';
import { sameName } from '../values.ts';
import { literal, post } from '../wire/rest.ts';

interface Recycled {
  Id: string;
  DirName: string;
  LeafName: string;
  DeletedDate: string;
}

/** Found by its path in the site, because the reply that held its id in the bin may have been lost. */
export async function restoreFromBin(path: string, site: Site): Promise<void> {
  const filter = `LeafName%20eq%20${literal(path.replace(/^.*\//, ''))}`;
  const select = 'Id,DirName,LeafName,DeletedDate';
  const entries = await site.all<Recycled>(`web/RecycleBin?$select=${select}&$filter=${filter}`);
  const newest = entries
    .filter(({ DirName, LeafName }) =>
      sameName(`/${DirName}/${LeafName}`.replace('//', '/'), `${site.path}/${path}`),
    )
    .toSorted((a, b) => a.DeletedDate.localeCompare(b.DeletedDate))
    .at(-1);
  if (!newest) throw new SitewrightError('not-in-bin', 'It is not in the recycle bin any more.');
  await site.wire.send(post(`web/RecycleBin(guid'${newest.Id}')/Restore()`));
}
