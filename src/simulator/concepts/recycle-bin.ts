import { EntityType } from '../entity.ts';
import { badArgument } from '../errors.ts';
import { asText } from '../json.ts';
import { computed, constants, resourcePath } from '../properties.ts';
import { listTitle } from '../site/lists.ts';
import { folderOf, leafOf, serverPath } from '../site/names.ts';
import { purge, restore } from '../site/recycling.ts';
import type { RecycleBinEntry, Site } from '../site/state.ts';
import { caller } from '../site/users.ts';
import { fileSize } from './item-columns.ts';
import { site as siteCollection, web } from './web.ts';

interface EntryTarget {
  site: Site;
  entry: RecycleBinEntry;
}

const itemTypes = { file: 1, item: 3, list: 4, folder: 5 };

const dirName = ({ site, entry }: EntryTarget): string =>
  serverPath({ site }, folderOf(entry.path)).slice(1);
const leafName = ({ entry }: EntryTarget): string => leafOf(entry.path);

function titleOf({ entry }: EntryTarget): string {
  if ('list' in entry) return listTitle(entry.list);
  const [item] = entry.items;
  return item?.kind === 'item' ? asText(item.values.Title) : leafOf(entry.path);
}

export const recycleBinItem = new EntityType<EntryTarget>({
  name: 'SP.RecycleBinItem',
  uri: ({ entry }) => `Web/RecycleBin(guid'${entry.id}')`,
  properties: {
    ...constants({
      AuthorEmail: caller.email,
      AuthorName: caller.title,
      DeletedByEmail: caller.email,
      DeletedByName: caller.title,
    }),
    ItemState: computed(({ entry }) => entry.stage ?? 1),
    DeletedDate: computed(({ entry }) => entry.deleted, 'DateTime'),
    DeletedDateLocalFormatted: computed(({ entry }) =>
      new Date(entry.deleted)
        .toLocaleString('en-US', { timeZone: 'UTC' })
        .replace(/,|:\d\d(?=\s)/g, ''),
    ),
    DirName: computed(dirName),
    DirNamePath: resourcePath(dirName),
    Id: computed(({ entry }) => entry.id, 'Guid'),
    ItemType: computed(
      ({ entry }) => itemTypes['list' in entry ? 'list' : (entry.items[0]?.kind ?? 'item')],
    ),
    LeafName: computed(leafName),
    LeafNamePath: resourcePath(leafName),
    Size: computed(({ entry }) => {
      const { items } = 'list' in entry ? entry.list : entry;
      return String(items.reduce((size, item) => size + fileSize(item), 0));
    }),
    Title: computed(titleOf),
  },
  remove: ({ site, entry }) => purge(site, entry),
  methods: {
    Restore: { run: ({ site, entry }) => restore(site, entry) },
    MoveToSecondStage: { run: ({ entry }) => void (entry.stage = 2) },
  },
});

/** Unverified: only the site collection's bin shows the second stage. */
const firstStage = (site: Site): RecycleBinEntry[] => site.recycleBin.filter(({ stage }) => !stage);

const recycleBin = new EntityType<Site>({
  name: 'Collection(SP.RecycleBinItem)',
  collection: {
    of: recycleBinItem,
    key: 'GetById',
    entities: (site) => firstStage(site).map((entry) => recycleBinItem.of({ site, entry })),
  },
  methods: {
    GetById: {
      parameters: ['id'],
      run(site, args) {
        const entry = firstStage(site).find(({ id }) => id === args.guid('id'));
        if (!entry) throw badArgument();
        return recycleBinItem.of({ site, entry });
      },
    },
    DeleteAll: {
      run: (site) => void (site.recycleBin = site.recycleBin.filter(({ stage }) => stage)),
    },
  },
});

for (const owner of [web, siteCollection]) {
  owner.extend({ links: { RecycleBin: (site) => recycleBin.of(site) } });
}
