// A site is plain JSON data. It holds no host name, so that it can be served from any port.
// Whatever is marked readonly may be shared between sites: replace it, never change it.
import type { Values } from '../json.ts';
import type { Xml } from '../xml.ts';

/** One web. The root web also stands for its site collection. */
export interface Site {
  /** Of the site collection; empty for the one at the root of the host. */
  name: string;
  /** Relative to the root web, such as `projects/alpha`. The root has none. */
  webPath?: string;
  webs?: Site[];
  /** Such as `STS#3`; `GROUP#0` if absent. */
  webTemplate?: string;
  /** 1033 if absent. */
  language?: number;
  id: string;
  webId: string;
  created: string;
  /** Writable web properties, by their REST names. */
  settings: Values;
  fields: readonly Field[];
  contentTypes: ContentType[];
  lists: List[];
  users: User[];
  recycleBin: RecycleBinEntry[];
  /** Ids that the server chose for fields and content types, each with the object's name. */
  madeUpIds: Record<string, string>;
}

/** As in SharePoint, the schema is the field; `id` and `name` repeat two of its attributes. */
export interface Field {
  readonly id: string;
  readonly name: string;
  readonly xml: Xml;
}

export interface FieldLink {
  readonly Id: string;
  readonly Name: string;
  readonly DisplayName: string;
  readonly Required: boolean;
  readonly Hidden: boolean;
  readonly ReadOnly: boolean;
  readonly ShowInDisplayForm: boolean;
}

export interface ContentType {
  id: string;
  version: number;
  settings: Values;
  links: readonly FieldLink[];
}

export interface List {
  id: string;
  rootFolderId: string;
  /** Relative to the site, such as `Lists/Projects`. */
  url: string;
  template: number;
  created: string;
  version: number;
  settings: Values;
  fields: readonly Field[];
  contentTypes: ContentType[];
  uniqueContentTypeOrder: string[] | null;
  views: View[];
  /** In order of id. */
  items: Item[];
  lastItemId: number;
  welcomePage: string;
}

export interface View {
  id: string;
  fileName: string;
  fields: string[];
  settings: Values;
}

/** Files and folders are items too. */
export interface Item {
  id: number;
  guid: string;
  uniqueId: string;
  kind: 'item' | 'file' | 'folder';
  /** Relative to the list, such as `Plans/2026.docx`. */
  path: string;
  contentTypeId: string;
  created: string;
  modified: string;
  version: number;
  /** By internal name. An empty column has no entry. */
  values: Values;
  /** A file's bytes, in base 64. */
  content?: string;
  welcomePage?: string;
}

export interface User {
  id: number;
  email: string;
  title: string;
}

export type RecycleBinEntry = { id: string; deleted: string; path: string; stage?: 2 } & (
  { list: List } | { listId: string; items: Item[] }
);

/** Where a field or content type lives: on the list if there is one, otherwise on the web. */
export interface Scope {
  site: Site;
  list?: List;
}

export interface ListScope extends Scope {
  list: List;
}

export function ownerOf({ site, list }: Scope): Site | List {
  return list ?? site;
}
