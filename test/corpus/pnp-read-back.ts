// Reads a deployed template back through PnPjs, and compares it with expected.json.
import '@pnp/sp/clientside-pages/index.js';
import '@pnp/sp/navigation/index.js';
import { expect } from 'vitest';
import type { TestSite } from '../support/sites.ts';
import { isCatchAll } from './pnp-expected.ts';

type Site = Pick<TestSite, 'name' | 'web'>;
type Resolve = (text: string) => string;

const listAt = ({ web, name }: Site, url: string) => web.getList(`/sites/${name}/${url}`);

async function checkFields(collection: any, fields: any[]) {
  const live = await collection.select('Id', 'InternalName', 'TypeAsString')();
  for (const { id, internalName, type } of fields.filter((it) => !isCatchAll(it))) {
    const found = live.find(({ Id }: any) => Id === id);
    expect(found, internalName).toMatchObject({ TypeAsString: type });
    // A list cuts long names short.
    expect(internalName.slice(0, 32)).toBe(found.InternalName.slice(0, 32));
  }
  return live;
}

interface Known {
  fields: Set<string>;
  types: Set<string>;
}

async function checkList(site: Site, wanted: any, known: Known, resolve: Resolve, others = 0) {
  const list = listAt(site, resolve(wanted.url));
  const title = resolve(wanted.title);
  expect(await list()).toMatchObject({ Title: title, BaseTemplate: wanted.templateType });
  const columns = await checkFields(list.fields, wanted.fields);
  const linked = wanted.fieldRefs.filter((it: any) => known.fields.has(it.id) && !isCatchAll(it));
  expect(
    columns.map(({ Id }: any) => Id),
    title,
  ).toEqual(expect.arrayContaining(linked.map(({ id }: any) => id)));

  const bound = (await list.contentTypes()).map(({ StringId }) => StringId.slice(0, -34));
  for (const { id, remove } of wanted.contentTypeBindings) {
    const type = `0x${id.slice(2).toUpperCase()}`;
    if (known.types.has(type)) expect(bound.includes(type), `${title} ${id}`).toBe(!remove);
  }

  const names = new Set(columns.map(({ InternalName }: any) => InternalName));
  const views = await list.views.expand('ViewFields')<any[]>();
  for (const { displayName, viewFields } of wanted.views) {
    const alike = views.filter(({ Title }) => Title === resolve(displayName));
    const shown = [...new Set(viewFields.filter((name: string) => names.has(name)))];
    expect(alike.length, `${title} ${displayName}`).toBeGreaterThan(0);
    if (shown.length > 0)
      expect(alike.map(({ ViewFields }) => ViewFields.Items)).toContainEqual(shown);
  }
  if (wanted.dataRowCount > 0) {
    const items = await list.items.select('FSObjType').top(5000)();
    const rows = items.filter(({ FSObjType }) => Number(FSObjType) === 0);
    expect(rows.length, title).toBe(wanted.dataRowCount + others);
  }
}

async function checkPage(site: Site, page: any, resolve: Resolve) {
  const name = resolve(page.pageName).replace(/\.aspx$/i, '');
  const items = await listAt(site, 'SitePages').items.select('FileRef').top(5000)();
  const path = items.find(({ FileRef }) => FileRef.endsWith(`/${name}.aspx`))?.FileRef;
  expect(path, name).toBeDefined();
  const live = await site.web.loadClientsidePage(path);
  const controls = live.sections.flatMap(({ columns }) => columns.flatMap((it) => it.controls));
  // A page that the site came with stays as it is, unless the template overwrites it.
  if (name === 'Home' && controls.length === 0) return;
  expect(controls, name).toHaveLength(page.controlCount);
  if (page.title) expect(live.title).toBe(resolve(page.title));
}

async function countLinks(nodes: any): Promise<number> {
  const top = await nodes();
  const below = await Promise.all(top.map(({ Id }: any) => countLinks(nodes.getById(Id).children)));
  return below.reduce((sum, count) => sum + count, top.length);
}

/** `otherRows` counts, by list title, the rows that were there before and match none of its own. */
export async function readBack(
  site: Site,
  template: any,
  resolve: Resolve,
  otherRows: Record<string, number> = {},
) {
  const { web } = site;
  const fields = await checkFields(web.fields, template.siteFields);
  const types = await web.contentTypes.expand('FieldLinks')<any[]>();
  const known = {
    fields: new Set<string>(fields.map(({ Id }: any) => Id)),
    types: new Set<string>(types.map(({ StringId }) => StringId)),
  };
  for (const { id, name, fieldRefs } of template.contentTypes) {
    const type = types.find(({ StringId }) => StringId.toLowerCase() === id.toLowerCase());
    expect(type?.Name).toBe(resolve(name));
    const links = fieldRefs.filter((it: any) => known.fields.has(it.id) && !isCatchAll(it));
    expect(
      type.FieldLinks.map(({ Id }: any) => Id),
      name,
    ).toEqual(expect.arrayContaining(links.map((link: any) => link.id)));
  }
  for (const list of template.lists) {
    await checkList(site, list, known, resolve, otherRows[list.title]);
  }
  for (const page of template.clientSidePages) await checkPage(site, page, resolve);

  for (const { src, folder } of template.files) {
    const path = `${folder}/${src.replace(/^.*[\\/]/, '')}`
      .replace(/^\{site(collection)?\}\//, '')
      .replace('{themecatalog}', '_catalogs/theme');
    const file = web.getFileByServerRelativePath(`/sites/${site.name}/${path}`);
    expect((await file.getBuffer()).byteLength, path).toBeGreaterThan(0);
  }
  const { global, current } = template.navigationNodeCounts;
  if (global > 0) expect(await countLinks(web.navigation.topNavigationBar)).toBe(global);
  if (current > 0) expect(await countLinks(web.navigation.quicklaunch)).toBeGreaterThan(0);
}
