import '@pnp/sp/clientside-pages/index.js';
import '@pnp/sp/navigation/index.js';
import '@pnp/sp/regional-settings/index.js';
import '@pnp/sp/security/index.js';
import '@pnp/sp/site-groups/index.js';
import '@pnp/sp/user-custom-actions/index.js';
import { describe, expect, test } from 'vitest';
import { deployRequest } from '../../../src/pipeline/deploy-request.ts';
import { runDirectly } from '../../../src/pipeline/direct.ts';
import { pnp } from '../../support/pnpjs.ts';
import { labels, type Meta, packageOf, type TestSite, useSites } from '../../support/sites.ts';
import { field, idOf, instance, lists, resx, rows, template } from './templates.ts';

const newSite = useSites();

/** Deploys, and sees that nothing is left to do. Gives the warnings. */
async function settle(site: TestSite, xml: string, meta: Meta = {}) {
  const item = await packageOf(xml, meta);
  const { diagnostics } = await site.deploy(item);
  expect((await site.plan(item)).changes).toEqual([]);
  return diagnostics.map(({ message }) => message);
}

const titles = async (site: TestSite, list: string, ...columns: string[]) =>
  (await site.list(list).items()).map((item) =>
    ['Title', ...columns].map((name) => item[name]).join(':'),
  );

describe('rows', () => {
  test("take PnP's spelling of each type, and lookups by their number", async () => {
    const site = newSite();
    const columns = [
      field(
        1,
        'Tags',
        'Type="MultiChoice"',
        '<CHOICES><CHOICE>a, b</CHOICE><CHOICE>c</CHOICE></CHOICES>',
      ),
      field(2, 'Link', 'Type="URL"'),
      field(3, 'Who', 'Type="UserMulti" Mult="TRUE"'),
      field(4, 'Due', 'Type="DateTime"'),
      field(5, 'Rooms', 'Type="LookupMulti" Mult="TRUE" List="{listid:Rooms}" ShowField="Title"'),
      field(6, 'Code', 'Type="Text"'),
    ];
    const row = {
      Title: '/sites/{parameter:Name}',
      Tags: 'a, b;#c',
      Link: '{site}/a, One, two',
      Who: 'ann@contoso.com,1',
      Due: '12/31/2027 2:30 PM',
      Rooms: '3,2,9',
      Created: '2020-01-01',
      Gone: 'x',
    };
    const rooms = ['A', 'B', 'C'].map((Code) => ({ Title: Code === 'C' ? 'Hall' : 'Room', Code }));
    const warnings = await settle(
      site,
      template(
        lists(
          instance(
            'Events',
            '',
            `<Fields>${columns.slice(0, 5).join('')}</Fields>${rows('', row)}`,
          ),
          instance('Rooms', '', `<Fields>${columns[5]}</Fields>${rows('', ...rooms)}`),
        ),
        '<Parameter Key="Name">hr</Parameter>',
      ),
    );
    const [event] = await site.list('Lists/Events').items();
    expect(event).toMatchObject({
      Title: '/sites/hr',
      Tags: ['a, b', 'c'],
      Link: { Url: `${site.url}/a`, Description: 'One, two' },
      Due: '2027-12-31T14:30:00Z',
    });
    expect(event.WhoId).toHaveLength(2);
    const chosen = (await site.list('Lists/Rooms').items()).filter(({ Id }) =>
      event.RoomsId.includes(Id),
    );
    expect(chosen.map(({ Code }) => Code).join('')).toMatch(/^(BC|CB)$/);
    expect(warnings.join()).toMatch(/(?=.*ID is 9)(?=.*"Created")(?=.*"Gone")/);
  });

  test.each([
    ['KeyColumn="Code" UpdateBehavior="Overwrite"', ['New:1']],
    ['KeyColumn="Code"', ['Old:1']],
    ['', ['Old:1', 'New:1']],
  ])('with %j, a changed title gives %j', async (attributes, after) => {
    const site = newSite();
    const withTitles = (...all: string[]) =>
      template(
        lists(
          instance(
            'A',
            '',
            `<Fields>${field(1, 'Code', 'Type="Text"')}</Fields>${rows(attributes, ...all.map((Title) => ({ Title, Code: '1' })))}`,
          ),
        ),
      );
    await settle(site, withTitles('Old'));
    await settle(site, attributes ? withTitles('New') : withTitles('Old', 'New', 'New'));
    expect(await titles(site, 'Lists/A', 'Code')).toEqual(after);
  });

  test('a row without a key stays the same item when another gets its title', async () => {
    const site = newSite();
    const withCodes = (...codes: string[]) =>
      template(
        lists(
          instance(
            'A',
            '',
            `<Fields>${field(1, 'Code', 'Type="Text"')}</Fields>${rows('', ...codes.map((Code) => ({ Title: 'Same', Code })))}`,
          ),
        ),
      );
    await settle(site, withCodes('a'));
    await settle(site, withCodes('a', 'b'));
    expect(await titles(site, 'Lists/A', 'Code', 'Id')).toEqual(['Same:a:1', 'Same:b:2']);
  });
});

test.each([
  [true, 'two'],
  [false, 'one'],
])('with Overwrite=%s, files, pages and properties end as %s', async (overwrite, after) => {
  const site = newSite();
  const release = (text: string) =>
    settle(
      site,
      template(`${lists(instance('A', '', `<PropertyBagEntries><PropertyBagEntry Key="K" Value="${text}" Overwrite="${overwrite}"/></PropertyBagEntries>`))}
        <Files><File Src="a.txt" Folder="SiteAssets/x" Level="Draft" Overwrite="${overwrite}"/></Files>
        <ClientSidePages><ClientSidePage PageName="P" Title="${text}" Overwrite="${overwrite}"/></ClientSidePages>`),
      { files: { 'a.txt': text } },
    );
  await release('one');
  await release('two');
  const root = `/sites/${site.name}`;
  expect([
    await site.web.getFileByServerRelativePath(`${root}/SiteAssets/x/a.txt`).getText(),
    (await site.web.loadClientsidePage(`${root}/SitePages/P.aspx`)).title,
    (await site.list('Lists/A').rootFolder.properties<any>()).K,
  ]).toEqual([after, after, after]);
});

test('views and content types keep their ids, and UpdateChildren holds a link back', async () => {
  const site = newSite();
  const typeId = `0x0100${'A'.repeat(32)}`;
  const release = (links: string, views: string) =>
    settle(
      site,
      template(`<SiteFields>${field(1, 'One', 'Type="Text"')}${field(2, 'Two', 'Type="Text"')}</SiteFields>
        <ContentTypes><ContentType ID="${typeId}" Name="T" Overwrite="true"><FieldRefs>${links}</FieldRefs></ContentType></ContentTypes>
        ${lists(instance('A', 'ContentTypesEnabled="true" RemoveExistingContentTypes="true"', `<ContentTypeBindings><ContentTypeBinding ContentTypeID="${typeId}" Default="true"/></ContentTypeBindings>${views}`))}`),
    );
  const view = (limit: number) =>
    `<View DisplayName="V" DefaultView="TRUE"><RowLimit>${limit}</RowLimit></View>`;
  const list = site.list('Lists/A');
  await release('', `<Views>${view(5)}</Views>`);
  const [{ Id }, types] = [await list.views.getByTitle('V')(), await list.contentTypes()];

  const links = `<FieldRef ID="${idOf(1)}"/><FieldRef ID="${idOf(2)}" UpdateChildren="false"/>`;
  await release(links, `<Views RemoveExistingViews="true">${view(9)}</Views>`);
  expect(await list.views()).toMatchObject([{ Id, RowLimit: 9 }]);
  expect((await list.contentTypes()).map(({ StringId }) => StringId)).toEqual(
    types.map(({ StringId }) => StringId),
  );
  expect(types.map(({ Name }) => Name)).not.toContain('Item');
  const columns = (await list.fields()).map(({ InternalName }) => InternalName);
  expect(columns.filter((name) => /^(One|Two)$/.test(name))).toEqual(['One']);
});

test('links are not added twice, and go only with RemoveExistingNodes', async () => {
  const site = newSite();
  const menu = (removes: boolean) =>
    template(`<Navigation><CurrentNavigation NavigationType="StructuralLocal"><StructuralNavigation RemoveExistingNodes="${removes}">
      <NavigationNode Title="Отделы" Url="~site/"><NavigationNode Title="IT" Url="~site/it/"/></NavigationNode>
      <NavigationNode Title="Отделы"><NavigationNode Title="{sitetitle}" Url="{site}"/></NavigationNode>
    </StructuralNavigation></CurrentNavigation></Navigation>`);
  const { quicklaunch } = site.web.navigation;
  await settle(site, menu(false));
  await quicklaunch.add('By hand', 'https://example.com');
  await settle(site, menu(false));
  expect((await quicklaunch()).map(({ Title }) => Title).slice(-2)).toEqual(['Отделы', 'By hand']);

  await settle(site, menu(true));
  const [only, ...others] = await quicklaunch();
  expect(others).toEqual([]);
  const below = await quicklaunch.getById(only!.Id).children();
  expect(below.map(({ Title }) => Title)).toEqual(['IT', site.name]);
});

test('groups, members and grants take tokens, and the switches that remove', async () => {
  const site = newSite();
  const security = (members: string, grants: string) =>
    template(`<Security AssociatedOwnerGroup="{groupsitetitle} Owners">
      <AdditionalVisitors><User Name="{everyonebutexternalusers}"/></AdditionalVisitors>
      <SiteGroups><SiteGroup Title="{sitename} Approvers" Owner="{associatedownergroup}">${members}</SiteGroup></SiteGroups>
      <Permissions><RoleAssignments>${grants}</RoleAssignments></Permissions></Security>
      ${lists(instance('A', 'Description="{groupid:{sitename} Approvers}"'))}`);
  const grant = (principal: string, more = '') =>
    `<RoleAssignment Principal="${principal}" RoleDefinition="{roledefinition:Reader}" ${more}/>`;
  const users = '<User Name="{currentuserloginname}"/><User Name="gone@contoso.invalid"/>';
  const warnings = await settle(
    site,
    security(`<Members>${users}</Members>`, grant('{sitename} Approvers')),
  );
  expect(warnings).toEqual([expect.stringContaining('no user gone@contoso.invalid')]);

  const group = site.web.siteGroups.getByName(`${site.name} Approvers`);
  const { Id } = await group();
  expect((await site.list('Lists/A')()).Description).toBe(String(Id));
  expect(await site.web.associatedVisitorGroup.users()).toMatchObject([
    { Title: 'Everyone except external users' },
  ]);

  await group.users.add('i:0#.f|membership|bo@contoso.com');
  const only = '<Members ClearExistingItems="true"><User Name="ann@contoso.com"/></Members>';
  await settle(
    site,
    security(
      only,
      grant('{sitename} Approvers') + grant('{associatedvisitorgroup}', 'Remove="true"'),
    ),
  );
  expect(await group.users()).toMatchObject([{ Title: 'ann' }]);
  const granted = (await site.web.roleAssignments()).map(({ PrincipalId }) => PrincipalId);
  expect(granted).toContain(Id);
  expect(granted).not.toContain(4);
});

test("a site gets the resources of its own language, and the others' as translations", async () => {
  const site = newSite();
  const localizations = `<Localizations><Localization LCID="1044" Name="core" ResourceFile="no.json"/>
    <Localization LCID="1033" Name="core" ResourceFile="en.resx"/></Localizations>`;
  const item = await packageOf(
    template(
      `<SiteFields><Field ID="{${idOf(1)}}" Name="Code" Type="Text" DisplayName="{core:CODE}" Group="{loc:Group}"/></SiteFields>
      <Lists><ListInstance Title="{res:List}" Url="Lists/{res:List}" TemplateType="100" Description="{listid:{res:List2}}"/>${instance('Other')}</Lists>`,
      '',
      localizations,
    ),
    {
      files: {
        'en.resx': resx({ Code: 'R&amp;D', List: 'Projects', List2: 'Other', Group: 'Ours' }),
        'no.json': '{ "Code": "Kode", "List": "Prosjekter" }',
      },
    },
  );
  await site.deploy(item);
  expect(await site.web.fields.getById(idOf(1))()).toMatchObject({ Title: 'R&D' });
  expect((await site.list('Lists/Projects')()).Description).toBe(
    (await site.list('Lists/Other')()).Id,
  );
  expect(JSON.stringify(site.snapshot())).toContain('Prosjekter');

  const other = newSite();
  await other.web.webs.add('Norsk', 'no', '', 'STS#3', 1044);
  const request = { ...deployRequest(item, { site: `${other.url}/no` }), path: 'drafts/a.nupkg' };
  await other.worker.storage.write(request.path, item.bytes);
  expect(await runDirectly(request, other.worker)).toMatchObject({ status: 'succeeded' });
  const { web } = pnp(`${other.url}/no`);
  expect(await web.fields.getById(idOf(1))()).toMatchObject({ Title: 'Kode', Group: 'Ours' });
  expect((await web.getList(`/sites/${other.name}/no/Lists/Prosjekter`)()).Title).toBe(
    'Prosjekter',
  );
});

describe('what PnP only warns about', () => {
  test('is a warning, where a YAML model gets an error', async () => {
    const site = newSite();
    await site.deploy(
      `fields: [{ name: Code, id: ${idOf(1)}, type: Number }]\nlists: [{ url: Lists/Old, title: A }, { url: Docs }]`,
      { id: 'Earlier' },
    );
    const warnings = await settle(
      site,
      template(`<SiteFields>${field(1, 'Code', 'Type="Text"')}</SiteFields>
        ${lists(
          instance(
            'A',
            'Description="New"',
            `<FieldRefs><FieldRef ID="${idOf(7)}" Name="Hidden"/></FieldRefs>
            <ContentTypeBindings><ContentTypeBinding ContentTypeID="0x0100${'B'.repeat(32)}"/></ContentTypeBindings>
            <Views><View DisplayName="V"><ViewFields><FieldRef Name="Hidden"/><FieldRef Name="Title"/></ViewFields></View></Views>`,
          ),
          instance('Docs', '', `<Fields>${field(2, 'Extra', 'Type="Text"')}</Fields>`, 101),
        )}
        <PropertyBagEntries><PropertyBagEntry Key="K" Value="V"/></PropertyBagEntries>`),
    );
    for (const part of [
      'is Number',
      'at Lists/Old',
      'field "Hidden"',
      'content type "0x01',
      'column "Hidden"',
      'template 100',
      'NoScript',
    ]) {
      expect(warnings).toContainEqual(expect.stringContaining(part));
    }
    expect((await site.list('Lists/Old')()).Description).toBe('New');
    expect((await site.list('Lists/Old').views.getByTitle('V').fields()).Items).toEqual(['Title']);
    expect(await site.list('Docs').fields.filter("InternalName eq 'Extra'")()).toEqual([]);

    const strict = await site.plan('lists: [{ url: Lists/Old, siteFields: [Hidden] }]');
    expect(strict.error?.code).toBe('unknown-reference');
  });

  test('covers a built-in column that a new list turns out not to have', async () => {
    const site = newSite();
    const columns = '<ViewFields><FieldRef Name="ImageSize"/><FieldRef Name="Title"/></ViewFields>';
    await settle(
      site,
      template(lists(instance('A', '', `<Views><View DisplayName="V">${columns}</View></Views>`))),
    );
    expect((await site.list('Lists/A').views.getByTitle('V').fields()).Items).toEqual(['Title']);
  });

  test('does not take away a script when the site has become NoScript again', async () => {
    const site = newSite();
    const withScript = (text: string) =>
      template(
        `<CustomActions><WebCustomActions><CustomAction Name="S" Location="ScriptLink" ScriptBlock="${text}"/></WebCustomActions></CustomActions>`,
      );
    site.simulator.setAccess(site.name, { noScript: false });
    await settle(site, withScript('one()'));
    site.simulator.setAccess(site.name, { noScript: true });
    expect(await settle(site, withScript('one()'))).toEqual([]);
    expect(await settle(site, withScript('two()'))).toEqual([expect.stringContaining('NoScript')]);
    expect(await site.web.userCustomActions()).toMatchObject([{ ScriptBlock: 'one()' }]);
  });

  test("does not cover a taxonomy field's missing term set", async () => {
    const binding = `<Customization><ArrayOfProperty><Property><Name>TermSetId</Name><Value>${idOf(9)}</Value></Property></ArrayOfProperty></Customization>`;
    const xml = template(
      `<SiteFields>${field(1, 'Place', 'Type="TaxonomyFieldType"', binding)}</SiteFields>`,
    );
    const { error, changes } = await newSite().plan(xml);
    expect(error).toMatchObject({ line: 2, message: expect.stringContaining('"Place"') });
    expect(labels(changes)).toEqual([]);
  });
});

test('a page has its columns, its vertical section and data from a parameter', async () => {
  const site = newSite();
  const control = (column: number, attributes: string, body = '') =>
    `<CanvasControl Column="${column}" Order="1" ${attributes}>${body}</CanvasControl>`;
  const controls = [
    control(
      3,
      'WebPartType="Text"',
      '<CanvasControlProperties><CanvasControlProperty Key="Text" Value="&lt;p>Side&lt;/p>"/></CanvasControlProperties>',
    ),
    control(2, `WebPartType="Custom" ControlId="${idOf(5)}" JsonControlData="{parameter:Data}"`),
    control(
      1,
      `WebPartType="List" JsonControlData='{"selectedListId":"{listid:A}","name":"{$Quote}"}'`,
    ),
  ];
  await settle(
    site,
    template(
      `${lists(instance('A'))}<ClientSidePages><ClientSidePage PageName="P.aspx"><Sections>
        <Section Order="1" Type="TwoColumnVerticalSection"><Controls>${controls.join('')}</Controls></Section>
      </Sections></ClientSidePage></ClientSidePages>`,
      '<Parameter Key="Data">{"properties":{"count":3}}</Parameter><Parameter Key="Quote">a"b</Parameter>',
    ),
  );
  const page: any = await site.web.loadClientsidePage(`/sites/${site.name}/SitePages/P.aspx`);
  const blocks = JSON.parse(page.json.CanvasContent1).filter((it: any) => it.controlType);
  const selectedListId = (await site.list('Lists/A')()).Id;
  expect(blocks).toMatchObject([
    { position: { sectionIndex: 1 }, webPartData: { properties: { selectedListId, name: 'a"b' } } },
    {
      position: { sectionIndex: 2 },
      webPartId: idOf(5),
      webPartData: { properties: { count: 3 } },
    },
    { position: { layoutIndex: 2 }, innerHTML: '<p>Side</p>' },
  ]);
});

test('settings and terms arrive, with parameters in numbers, switches and nested tokens', async () => {
  const site = newSite();
  const binding = `<Customization><ArrayOfProperty><Property><Name>TermSetId</Name><Value>{termsetid:{parameter:G}:{parameter:S}}</Value></Property></ArrayOfProperty></Customization>`;
  const warnings = await settle(
    site,
    template(
      `<WebSettings Title="Portal" CommentsOnSitePagesDisabled="{parameter:Yes}" MasterPageUrl="{masterpagecatalog}/seattle.master"/>
      <SiteSettings AllowDesigner="true"/><AuditSettings TrimAuditLog="true"/>
      <RegionalSettings TimeZone="{parameter:Zone}" LocaleId="1044" WorkDays="30" WorkDayEndHour="4:00PM" FirstWeekOfYear="2"/>
      <Header Layout="Minimal" MenuStyle="MegaMenu"/>
      <TermGroups><TermGroup Name="{parameter:G}"><TermSets><TermSet Name="{parameter:S}"><Terms>
        <Term Name="Oslo"><Labels><Label Language="1036" Value="Osleau"/></Labels></Term></Terms></TermSet></TermSets></TermGroup></TermGroups>
      ${lists(instance('A', 'EnableVersioning="{parameter:On}" MaxVersionLimit="{parameter:Limit}"', `<Fields>${field(1, 'Place', 'Type="TaxonomyFieldType"', binding)}</Fields>${rows('', { Title: 'a', Place: 'Ours|Places|Oslo' })}`))}`,
      Object.entries({ Yes: 'true', On: 'true', Zone: '4', Limit: '7', G: 'Ours', S: 'Places' })
        .map(([key, value]) => `<Parameter Key="${key}">${value}</Parameter>`)
        .join(''),
    ),
  );
  expect(warnings).toEqual([expect.stringContaining('language 1036')]);
  expect(await site.web.select('*', 'CommentsOnSitePagesDisabled')()).toMatchObject({
    Title: 'Portal',
    CommentsOnSitePagesDisabled: true,
    HeaderLayout: 3,
    MegaMenuEnabled: true,
  });
  expect(await site.web.regionalSettings()).toMatchObject({
    LocaleId: 1044,
    WorkDays: 30,
    WorkDayEndHour: 960,
    FirstWeekOfYear: 2,
  });
  expect((await site.web.regionalSettings.timeZone()).Id).toBe(4);
  expect(await site.list('Lists/A')()).toMatchObject({
    EnableVersioning: true,
    MajorVersionLimit: 7,
  });
  expect((await site.list('Lists/A').items())[0].Place.TermGuid).toMatch(/^[\da-f-]{36}$/);
});

test('going back switches versioning off again, with the limit that it had', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Docs, template: Library, versioning: false }]', {
    id: 'Earlier',
  });
  await site.deploy('lists: []', { version: '0.1.0' });
  const before = site.visible();
  await settle(
    site,
    template(lists(instance('Docs', 'EnableVersioning="true" MaxVersionLimit="5"', '', 101))),
  );
  expect(await site.rollback()).toMatchObject({ status: 'succeeded' });
  expect(site.visible()).toEqual(before);
});

test('uninstalling keeps a built-in column that cannot be deleted, and removes its own', async () => {
  const site = newSite();
  const own = `<Fields>${field(1, 'Mine', 'Type="Text" FromBaseType="TRUE"')}</Fields>`;
  const builtIn = '<FieldRef ID="0e7b982f-698a-4d0c-aacb-f16906f66d30" Name="_OriginalSourceUrl"/>';
  const item = await packageOf(
    template(
      lists(
        `<ListInstance Title="Site Pages" Url="SitePages" TemplateType="119">${own}<FieldRefs>${builtIn}</FieldRefs></ListInstance>`,
      ),
    ),
  );
  await site.deploy(item);
  const packageId = item.solution.metadata.id;
  const result = await runDirectly(
    { operation: 'uninstall', site: site.url, packageId },
    site.worker,
  );
  expect(result.status).toBe('succeeded');
  expect(result.kept).toContainEqual(
    expect.objectContaining({ reason: 'SharePoint does not let it be deleted' }),
  );
  const names = (await site.list('SitePages').fields()).map(({ InternalName }) => InternalName);
  expect(names).toContain('_OriginalSourceUrl');
  expect(names).not.toContain('Mine');
});
