// Unverified: naming and the refusals, which follow what PnPjs and CLI for Microsoft 365 rely on.
import { badArgument, clientServiceError, fileNotFound } from '../errors.ts';
import type { Values } from '../json.ts';
import { startVersions, stateOf } from './file-versions.ts';
import { buildItem, insertItem, itemAt } from './items.ts';
import { sitePageType } from './list-templates.ts';
import { locate } from './lists.ts';
import { folderOf, joinPath } from './names.ts';
import type { Item, List, Site } from './state.ts';

declare module './state.ts' {
  interface Site {
    welcomePage?: string;
  }
  interface Item {
    commentsDisabled?: boolean;
    /** Set while a page has a made-up name, which its first title replaces. */
    isUnnamed?: boolean;
  }
}

export function pagesLibrary(site: Site): List {
  const list = locate(site, 'SitePages')?.list;
  if (!list) throw fileNotFound();
  return list;
}

export function homePageOf(site: Site): string {
  return site.welcomePage ?? 'SitePages/Home.aspx';
}

/** The page is not looked for. Unverified: the wording. */
export function setHomePage(site: Site, path: string): void {
  if (/^\/|\.\.|:/.test(path))
    throw badArgument('The WelcomePage property must be a path that is relative to the folder.');
  site.welcomePage = path;
}

export function isSitePage(item: Item): boolean {
  return item.kind === 'file' && item.contentTypeId.startsWith(sitePageType);
}

export function requireSitePage(item: Item | undefined): Item {
  if (item?.kind !== 'file') throw fileNotFound();
  if (isSitePage(item)) return item;
  throw clientServiceError(
    400,
    'This page does not have the site page content type. Only site pages can be served with this API.',
  );
}

/** A name that is taken gets a number. */
export function freePageName(list: List, stem: string, page?: Item): string {
  for (let number = 0; ; number++) {
    const name = `${stem}${number ? `(${number})` : ''}.aspx`;
    const holder = itemAt(list, joinPath(folderOf(page?.path ?? ''), name));
    if (!holder || holder === page) return name;
  }
}

/** Empty columns have no entry. */
export function setValues(item: Item, changes: Values): void {
  const entries = Object.entries({ ...item.values, ...changes });
  item.values = Object.fromEntries(entries.filter(([, value]) => value !== null && value !== ''));
}

/** A new page is checked out to its maker, and has never been checked in. */
export function addPage(list: List, folder: string, name: string): Item {
  const draft = buildItem(list, 'file', folder, name);
  const type = list.contentTypes.find(({ id }) => id.startsWith(sitePageType));
  const contentTypeId = type?.id ?? draft.contentTypeId;
  const page = insertItem(list, { ...draft, contentTypeId, content: '' });
  startVersions(list, page);
  stateOf(page).checkOut = {};
  return page;
}
