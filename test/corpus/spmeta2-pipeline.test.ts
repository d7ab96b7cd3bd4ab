// Each model is deployed, read back through PnPjs against its expect file, and uninstalled.
import '@pnp/sp/features/index.js';
import '@pnp/sp/navigation/index.js';
import '@pnp/sp/regional-settings/index.js';
import '@pnp/sp/security/index.js';
import '@pnp/sp/site-groups/index.js';
import '@pnp/sp/user-custom-actions/index.js';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readers } from '../../src/formats/spmeta2/read-model.ts';
import { pnp } from '../support/pnpjs.ts';
import { packageAt, type TestSite } from '../support/test-site.ts';
import { corpusPath } from './corpus.ts';
import { useRoundTrip } from './round-trip.ts';

const roundTrip = useRoundTrip();

const [types, lists, navigation, taxonomy] = [
  '02-site-content-types',
  '03-web-lists',
  '05-web-navigation-features',
  '07-site-taxonomy',
];

/** The models that each expects on the site, and how much of it is classic. */
const models: [name: string, needs: string[], skipped: number][] = [
  ['01-site-fields', [types, lists, taxonomy], 7],
  [types, [], 0],
  [lists, [types], 0],
  ['04-site-security', [], 0],
  [navigation, [], 0],
  ['06-web-host-nodes', [types, lists, navigation], 0],
  [taxonomy, [], 0],
  ['08-web-classic', [], 9],
  ['10-web-shipping', [types, lists], 0],
  ['11-web-from-1.2.60', [], 0],
];

const has = (members: object) => expect.objectContaining(members);
const titles = (items: { Title: string }[]) => items.map(({ Title }) => Title);

/** Where a node of the expect file stands. */
interface Where {
  web: ReturnType<typeof pnp>['web'];
  list: ReturnType<TestSite['list']>;
  path: string;
}

const checks: Record<string, (wanted: any, at: Where, node: any) => Promise<unknown>> = {
  async Field({ Id, InternalName, Title, FieldType, Required }, { web, list }) {
    const live = await (list ?? web).fields.getById(Id)();
    expect(live).toMatchObject({ InternalName, Title, TypeAsString: FieldType, Required });
  },
  async ContentType({ Name, Group, Id }, { web }, { contentTypeId }) {
    const StringId = contentTypeId ?? `0x010100${Id.replaceAll('-', '').toUpperCase()}`;
    expect(await web.contentTypes()).toContainEqual(has({ Name, Group, StringId }));
  },
  async List({ Title, TemplateType, ContentTypesEnabled }, { list }) {
    expect(await list()).toMatchObject({ Title, BaseTemplate: TemplateType, ContentTypesEnabled });
  },
  async ContentTypeLink({ ContentTypeName }, { list }) {
    expect(await list.contentTypes()).toContainEqual(has({ Name: ContentTypeName }));
  },
  async RemoveContentTypeLinks({ ContentTypes: [{ ContentTypeName }] }, { list }) {
    expect(await list.contentTypes()).not.toContainEqual(has({ Name: ContentTypeName }));
  },
  async ListView({ Title, Fields, RowLimit, IsDefault }, { list }) {
    const live = await list.views.getByTitle(Title).expand('ViewFields')();
    expect(live).toMatchObject({ RowLimit, DefaultView: IsDefault, ViewFields: { Items: Fields } });
  },
  async ListItem({ Title, Values = [] }, { list }) {
    const live = (await list.items()).find((item) => item.Title === Title);
    expect(live).toBeDefined();
    for (const { FieldName, Value } of Values) {
      const wanted =
        Value.clrType === 'DateTime'
          ? expect.stringContaining(Value.value.slice(0, 10))
          : Value.value;
      expect(live[FieldName] ?? live[`${FieldName}Id`]).toEqual(wanted);
    }
  },
  Folder: async (_, { web, path }) =>
    expect(await web.getFolderByServerRelativePath(path)()).toMatchObject({ Exists: true }),
  async ModuleFile({ FileName, Content }, { web, path }) {
    const bytes = await web.getFileByServerRelativePath(`${path}/${FileName}`).getBuffer();
    expect(createHash('sha256').update(Buffer.from(bytes)).digest('hex')).toBe(Content.sha256);
  },
  SecurityGroup: async ({ Name }, { web }) =>
    expect(titles(await web.siteGroups())).toContain(Name),
  SecurityRole: async ({ Name }, { web }) =>
    expect(await web.roleDefinitions()).toContainEqual(has({ Name })),
  async BreakRoleInheritance(_, { list }) {
    expect(await list.select('HasUniqueRoleAssignments')()).toMatchObject({
      HasUniqueRoleAssignments: true,
    });
  },
  async Feature({ Id, Enable }, { web }) {
    expect((await web.features()).some(({ DefinitionId }) => DefinitionId === Id)).toBe(Enable);
  },
  async Property({ Key, Value }, { web }) {
    expect(await web.allProperties()).toMatchObject({
      [Key.replaceAll('_', '_x005f_')]: String(Value.value),
    });
  },
  async UserCustomAction({ Name, Location, Sequence }, { web }) {
    expect(await web.userCustomActions()).toContainEqual(has({ Name, Location, Sequence }));
  },
  async QuickLaunchNavigationNode({ Title }, { web }) {
    expect(JSON.stringify(await web.navigation.quicklaunch.expand('Children')())).toContain(Title);
  },
  TopNavigationNode: async ({ Title }, { web }) =>
    expect(titles(await web.navigation.topNavigationBar())).toContain(Title),
  async RegionalSettings({ LocaleId, Time24, FirstDayOfWeek }, { web }) {
    expect(await web.regionalSettings()).toMatchObject({ LocaleId, Time24, FirstDayOfWeek });
  },
  Web: async ({ Title }, { web }) => expect(await web()).toMatchObject({ Title }),
};

async function readBack(site: TestSite, name: string) {
  const { nodes } = JSON.parse(readFileSync(corpusPath('spmeta2', `${name}.expect.json`), 'utf8'));
  const places = new Map([[null, { web: site.web, path: `/sites/${site.name}` } as Where]]);
  let checked = 0;
  for (const node of nodes) {
    const type = node.definitionType.replace(/Definition$/, '');
    const { Url, Name } = node.properties;
    const at = { ...places.get(node.parentPath)! };
    const segment =
      node.listUrl ?? (type === 'Web' && Url !== '/' ? Url : type === 'Folder' && Name);
    if (segment) at.path += `/${segment}`;
    if (type === 'Web') at.web = pnp(new URL(at.path, site.url).href).web;
    if (type === 'List') at.list = at.web.getList(at.path);
    places.set(node.path, at);
    const check = checks[type.endsWith('Field') ? 'Field' : type];
    if (!check || !node.requireSelfProcessing || !readers.has(type)) continue;
    await check(node.properties, at, node);
    checked++;
  }
  expect(checked).toBeGreaterThan(0);
}

describe.each(['xml', 'json'])('SPMeta2 models in %s', { timeout: 300_000 }, (format) => {
  const pathOf = (name: string) => corpusPath('spmeta2', `${name}.${format}`);

  test.each(models)('%s', async (name, needs, skipped) => {
    const row = await roundTrip(`spmeta2/${name}.${format}`, pathOf(name), {
      async setUp(site) {
        // Its script link and its properties of the web need custom scripts.
        if ([name, ...needs].includes(navigation))
          site.simulator.setAccess(site.name, { noScript: false });
        for (const other of needs) await site.deploy(await packageAt(pathOf(other)));
      },
      check: (site) => readBack(site, name),
    });
    expect(row.refused).toEqual([]);
    expect(row.skipped).toHaveLength(skipped);
    // Terms in a group that the tenant shares may be in use elsewhere.
    expect(row.kept.filter((it: any) => !it.kind.startsWith('term'))).toEqual([]);
  });

  test('09-site-invalid yields its six faults', async () => {
    const { refused } = await roundTrip(
      `spmeta2/09-site-invalid.${format}`,
      pathOf('09-site-invalid'),
    );
    expect(
      refused.map(
        ({ message }) => /^(?:Invalid|Missing|Malformed XML in) (\w+)/.exec(message)?.[1],
      ),
    ).toEqual([
      'InternalName',
      'Id',
      'DefaultValue',
      'RawXml',
      'ParentContentTypeId',
      'ContentTypesEnabled',
    ]);
  });
});
