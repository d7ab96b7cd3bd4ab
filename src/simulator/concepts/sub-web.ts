import { type Entity, EntityType, type Method } from '../entity.ts';
import { badArgument } from '../errors.ts';
import { asText } from '../json.ts';
import { computed, constants, resourcePath } from '../properties.ts';
import { folderOf, leafOf, serverPath } from '../site/names.ts';
import type { Site } from '../site/state.ts';
import { createWeb, purgeWeb, type RecycledWeb, recycleWeb, restoreWeb } from '../site/sub-webs.ts';
import { caller } from '../site/users.ts';
import { parentOf, websFrom } from '../site/webs.ts';
import { readComplex } from '../values.ts';
import { recycleBinItem } from './recycle-bin.ts';
import { site as siteCollection, web } from './web.ts';

const informed = [
  'Configuration',
  'Created',
  'Description',
  'Id',
  'Language',
  'LastItemModifiedDate',
  'LastItemUserModifiedDate',
  'ServerRelativeUrl',
  'Title',
  'WebTemplate',
];

const webInformation = new EntityType<Site>({
  name: 'SP.WebInformation',
  properties: Object.fromEntries(
    Object.entries(web.shape.properties).filter(([name]) => informed.includes(name)),
  ),
});

const creation = {
  Description: 'String',
  Language: 'Int32',
  Title: 'String',
  Url: 'String',
  UseSamePermissionsAsParentSite: 'Boolean',
  WebTemplate: 'String',
};

const add: Method<Site> = {
  only: 'rest',
  parameters: ['parameters'],
  run: (parent, args) =>
    web.of(
      createWeb(parent, readComplex(args.raw('parameters'), 'SP.WebCreationInformation', creation)),
    ),
};

const webs = new EntityType<Site>({
  name: 'Collection(SP.Web)',
  // The collection has no key: a sub web is reached at its own address.
  collection: { of: web, key: '', entities: (site) => (site.webs ?? []).map((one) => web.of(one)) },
  methods: { Add: add },
});

web.extend({
  links: {
    Webs: (site) => webs.of(site),
    ParentWeb(site) {
      const parent = parentOf(site);
      return parent ? webInformation.of(parent) : null;
    },
  },
  methods: { Recycle: { returns: 'Guid', run: recycleWeb } },
});

interface RecycledTarget {
  root: Site;
  entry: RecycledWeb;
}

const dirName = ({ entry }: RecycledTarget): string =>
  folderOf(serverPath({ site: entry.web })).slice(1);
const leafName = ({ entry }: RecycledTarget): string => leafOf(entry.web.webPath ?? '');

/** Unverified: a web goes straight to the second stage, which only the site collection shows. */
const recycledWeb = new EntityType<RecycledTarget>({
  name: 'SP.RecycleBinItem',
  uri: ({ entry }) => `site/RecycleBin(guid'${entry.id}')`,
  properties: {
    ...constants({
      AuthorEmail: caller.email,
      AuthorName: caller.title,
      DeletedByEmail: caller.email,
      DeletedByName: caller.title,
      ItemState: 2,
      ItemType: 10,
      Size: '0',
    }),
    DeletedDateLocalFormatted: computed(({ entry }) =>
      new Date(entry.deleted).toLocaleString('en-US'),
    ),
    DeletedDate: computed(({ entry }) => entry.deleted, 'DateTime'),
    DirName: computed(dirName),
    DirNamePath: resourcePath(dirName),
    Id: computed(({ entry }) => entry.id, 'Guid'),
    LeafName: computed(leafName),
    LeafNamePath: resourcePath(leafName),
    Title: computed(({ entry }) => asText(entry.web.settings.Title)),
  },
  remove: ({ root, entry }) => purgeWeb(root, entry),
  methods: { Restore: { run: ({ root, entry }) => restoreWeb(root, entry) } },
});

function recycledIn(root: Site): Entity[] {
  return [
    ...websFrom(root).flatMap((site) =>
      site.recycleBin.map((entry) => recycleBinItem.of({ site, entry })),
    ),
    ...(root.recycledWebs ?? []).map((entry) => recycledWeb.of({ root, entry })),
  ];
}

const collectionBin = new EntityType<Site>({
  name: 'Collection(SP.RecycleBinItem)',
  collection: { of: recycledWeb, key: 'GetById', entities: recycledIn },
  methods: {
    GetById: {
      parameters: ['id'],
      run(root, args, context) {
        const found = recycledIn(root).find(
          ({ shape, target }) => shape.properties.Id?.get(target, context) === args.guid('id'),
        );
        if (!found) throw badArgument();
        return found;
      },
    },
    DeleteAll: {
      run(root) {
        for (const site of websFrom(root)) site.recycleBin = [];
        root.recycledWebs = [];
      },
    },
  },
});

siteCollection.extend({ links: { RecycleBin: (root) => collectionBin.of(root) } });
