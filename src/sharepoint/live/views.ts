import type { Json } from '../../engine/resource.ts';
import { viewTypes } from '../../model/kinds/view.ts';
import type { Site } from '../site.ts';
import { leafOf, sameName } from '../values.ts';
import { listPath, underList } from './lists.ts';

export const viewSettings = [
  'Title',
  'ViewQuery',
  'RowLimit',
  'Paged',
  'ContentTypeId',
  'DefaultViewForContentType',
  'IncludeRootFolder',
  'Hidden',
  'Scope',
  'Aggregations',
  'AggregationsStatus',
  'ViewType2',
  'ViewData',
  'ColumnWidth',
  'JSLink',
  'MobileView',
  'CustomFormatter',
] as const;

export const defaultFlags = ['DefaultView', 'MobileDefaultView'] as const;

interface RawView extends Record<(typeof viewSettings)[number], Json> {
  Id: string;
  Title: string;
  ViewQuery: string | null;
  ServerRelativeUrl: string;
  PersonalView: boolean;
  /** Such as `HTML` or `CALENDAR`. */
  ViewType: string;
  DefaultView: boolean;
  MobileDefaultView: boolean;
  ViewFields: { Items: string[] };
}

export interface LiveView extends RawView {
  /** Such as `AllItems.aspx`. */
  file: string;
}

const facts = ['Id', 'ServerRelativeUrl', 'PersonalView', 'ViewType', 'ViewFields'];
const query = `views?$select=${[...facts, ...defaultFlags, ...viewSettings].join()}&$expand=ViewFields`;

/** The list's own public views. Those of web parts live in other pages. */
export function viewsOf(list: string, site: Site): Promise<LiveView[]> {
  return underList(list, query, site, (views: RawView[], { RootFolder }) => {
    const folder = `${RootFolder.ServerRelativeUrl}/`.toLowerCase();
    return views
      .filter((view) => !view.PersonalView)
      .filter((view) => view.ServerRelativeUrl.toLowerCase().startsWith(folder))
      .map((view) => ({ ...view, file: leafOf(view.ServerRelativeUrl) }));
  });
}

export interface ViewAddress {
  list: string;
  file: string;
  /** Columns that a new list turns out not to have are left out, as PnP's templates need. */
  tolerant?: boolean;
}

export async function viewAt(
  { list, file }: ViewAddress,
  site: Site,
): Promise<LiveView | undefined> {
  return (await viewsOf(list, site)).find((view) => sameName(view.file, file));
}

export function viewPath(list: string, id: string, site: Site): string {
  return `${listPath(list, site)}/views(guid'${id}')`;
}

/** Undefined for a type that a model cannot name. */
export function typeOfView({ ViewType }: LiveView): keyof typeof viewTypes | undefined {
  const names = Object.keys(viewTypes) as (keyof typeof viewTypes)[];
  return names.find((name) => sameName(name, ViewType));
}
