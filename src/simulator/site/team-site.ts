import { randomUUID } from 'node:crypto';
import type { Values } from '../json.ts';
import { builtInContentTypes, builtInFields } from './built-ins.ts';
import { buildItem, insertItem } from './items.ts';
import { buildList } from './lists.ts';
import { now } from './names.ts';
import type { List, Site } from './state.ts';
import { caller } from './users.ts';

export const userListUrl = '_catalogs/users';

const system = { AllowDeletion: false };
const drafts = { EnableVersioning: true, EnableMinorVersions: true };
const catalog = { ...system, Hidden: true };

// Unverified: the settings of the galleries.
const startingLists: [url: string, template: number, settings: Values][] = [
  ['Shared Documents', 101, { Title: 'Documents', OnQuickLaunch: true, ...system }],
  ['FormServerTemplates', 101, { Title: 'Form Templates', ...system }],
  ['_catalogs/masterpage', 116, { Title: 'Master Page Gallery', ...catalog }],
  ['_catalogs/theme', 123, { Title: 'Theme Gallery', ...catalog }],
  ['SiteAssets', 101, { Title: 'Site Assets', IsApplicationList: true }],
  [
    'SitePages',
    119,
    {
      Title: 'Site Pages',
      IsApplicationList: true,
      ContentTypesEnabled: true,
      ...drafts,
      ...system,
    },
  ],
  ['Style Library', 101, { Title: 'Style Library', ...system }],
  [userListUrl, 112, { Title: 'User Information List', ...catalog }],
];

function addHomePage(pages: List): void {
  const home = buildItem(pages, 'file', '', 'Home.aspx');
  const sitePage = pages.contentTypes.find(({ settings }) => settings.Name === 'Site Page');
  const contentTypeId = sitePage?.id ?? home.contentTypeId;
  insertItem(pages, {
    ...home,
    contentTypeId,
    content: '',
    values: { Title: 'Home', PageLayoutType: 'Home' },
  });
}

/** A modern, group-connected team site, as it is when new. */
export function createTeamSite(name: string): Site {
  const site: Site = {
    name,
    id: randomUUID(),
    webId: randomUUID(),
    created: now(),
    settings: { Title: name },
    fields: builtInFields,
    contentTypes: builtInContentTypes.map((type) => ({ ...type })),
    lists: [],
    users: [caller],
    recycleBin: [],
    madeUpIds: {},
  };
  for (const [url, template, settings] of startingLists) {
    const list = buildList(site, template, url);
    Object.assign(list.settings, settings);
    if (template === 119) addHomePage(list);
    site.lists.push(list);
  }
  return site;
}
