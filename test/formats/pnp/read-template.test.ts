import { describe, expect, test } from 'vitest';
import { applyValues } from '../../../src/model/parameters.ts';
import { brief, definitions, loadFiles, loadModel } from '../fixtures.ts';
import { namespace, template } from './templates.ts';

const guid = '0b8f3c1a-5d2e-4f60-9a7b-1c2d3e4f5a6b';
const typeId = `0x0100${'A'.repeat(32)}`;

const list = (attributes: string, body = '', type = 100) =>
  `<Lists><ListInstance Title="A" Url="Lists/A" TemplateType="${type}" ${attributes}>${body}</ListInstance></Lists>`;
const siteField = (attributes: string, body = '') =>
  `<SiteFields><Field Name="F" ID="{${guid.toUpperCase()}}" ${attributes}>${body}</Field></SiteFields>`;

async function read(body: string, parameters = '', settings = '') {
  const loaded = await loadModel(template(body, parameters), settings, 'model.xml');
  const unsupported = loaded.solution.models[0]!.unsupported.map(({ what }) => what);
  return { ...loaded, unsupported };
}

test.each(['2015/05', '2018/07', '2022/09'])('reads a bare %s template', async (version) => {
  const xml = `<p:ProvisioningTemplate xmlns:p="${namespace(version)}" ID="T"><p:SiteFields>
  <Field Type="Choice" Name="F" ID="{${guid}}" SourceID="{siteowner}" ColName="c" Version="3">
    <!-- Ours --> <CHOICES> <CHOICE>R&amp;D</CHOICE> <CHOICE><![CDATA[<1]]></CHOICE> </CHOICES>
  </Field></p:SiteFields></p:ProvisioningTemplate>`;
  const { nodes, diagnostics } = await loadModel(xml, '', 'model.xml');
  expect(diagnostics).toEqual([]);
  expect(nodes[0]?.source).toEqual({ file: 'model.xml', line: 2, column: 3 });
  expect(nodes[0]?.definition).toEqual({
    name: 'F',
    id: guid,
    xml: `<Field Type="Choice" Name="F" ID="{${guid}}"><CHOICES><CHOICE>R&amp;D</CHOICE><CHOICE>&lt;1</CHOICE></CHOICES></Field>`,
  });
});

test('reads content types, bindings, field references and views', async () => {
  const { nodes, diagnostics } = await read(`${siteField('Type="Text"')}
<ContentTypes><ContentType ID="${typeId.toLowerCase()}" Name="T" Overwrite="true">
  <FieldRefs><FieldRef ID="${guid}" Required="1"/></FieldRefs>
</ContentType></ContentTypes>
${list(
  '',
  `<ContentTypeBindings><ContentTypeBinding ContentTypeID="${typeId}"/></ContentTypeBindings>
  <FieldRefs><FieldRef ID="${guid}" Name="F" DisplayName="Eff"/></FieldRefs>
  <Views RemoveExistingViews="true">
    <View DisplayName="V" Url="{site}/Lists/A/All.aspx" DefaultView="TRUE" Scope="recursive">
      <Query> <OrderBy><FieldRef Name="F"/></OrderBy> </Query><ViewFields><FieldRef Name="F"/></ViewFields>
      <RowLimit Paged="TRUE">30</RowLimit><Aggregations Value="Off"/><ViewData/>
    </View>
  </Views>`,
)}`);
  expect(diagnostics).toEqual([]);
  expect(nodes[1]?.definition).toEqual({ name: 'T', id: typeId, hidden: false });
  expect(definitions(nodes[1]?.children)).toEqual([
    { name: 'F', id: guid, required: true, hidden: false },
  ]);
  expect(nodes[2]?.definition.removeExistingViews).toBe(true);
  expect(definitions(nodes[2]?.children)).toEqual([
    { name: typeId, default: false },
    { name: 'F', id: guid, title: 'Eff', hidden: false },
    {
      title: 'V',
      url: 'All.aspx',
      default: true,
      scope: 'Recursive',
      fields: ['F'],
      query: '<OrderBy><FieldRef Name="F"/></OrderBy>',
      rowLimit: 30,
      paged: true,
    },
  ]);
});

test('list settings take the defaults of the schema, where the type can have them', async () => {
  const common = {
    url: 'Lists/A',
    title: 'A',
    hidden: false,
    onQuickLaunch: false,
    noCrawl: false,
    contentTypesEnabled: false,
    folderCreation: true,
    moderation: false,
  };
  const plain = await read(
    list('MaxVersionLimit="50" DraftVersionVisibility="0" ForceCheckout="true"'),
  );
  expect(definitions(plain.nodes)).toEqual([
    { ...common, template: 100, attachments: true, versioning: false },
  ]);

  const drafts = 'EnableVersioning="true" EnableMinorVersions="true" DraftVersionVisibility="1"';
  const library = await read(list(`${drafts} MaxVersionLimit="0" MinorVersionLimit="5"`, '', 101));
  expect(definitions(library.nodes)).toEqual([
    {
      ...common,
      template: 101,
      versioning: true,
      minorVersions: true,
      minorVersionLimit: 5,
      draftVisibility: 'Author',
      forceCheckout: false,
    },
  ]);
});

describe('tokens', () => {
  test.each([
    ['{SITE}/a', { $concat: [{ $token: 'siteUrl' }, '/a'] }],
    ['{$p}', { $param: 'P' }],
    [
      '{{listid:{parameter:p}}}',
      { $concat: ['{', { $token: 'listId', of: { $param: 'P' } }, '}'] },
    ],
    ["{'a':'{fqdn}' {", { $concat: ["{'a':'", { $token: 'hostName' }, "' {"] }],
    [`{ItemId} {${guid}} {site:x} ~site }`, `{ItemId} {${guid}} {site:x} ~site }`],
    ['{parameter:Home}', { $concat: [{ $token: 'hostUrl' }, '/', { $param: 'P' }] }],
  ])('%s', async (written, expected) => {
    const parameters =
      '<Parameter Key="P">A</Parameter><Parameter Key="Home">{hosturl}/{$P}</Parameter>';
    const { nodes, diagnostics } = await read(list(`Description="${written}"`), parameters);
    expect(diagnostics).toEqual([]);
    expect(nodes[0]?.definition.description).toEqual(expected);
  });

  test('parameters are declared by the template, by use or by the manifest', async () => {
    const { solution, diagnostics } = await read(
      list(
        'Description="{$Empty}{$Needed}{$New}" Hidden="{$Hide}"',
        '<Views><View DisplayName="{$YEAR}"/></Views>',
      ),
      `<Parameter Key="Empty"/><Parameter Key="Needed" Required="true"/><Parameter Key="Hide">True</Parameter>
      <Parameter Key="Unused" Required="true"/><Parameter Key="Year">1999</Parameter>`,
      'parameters: { year: { type: integer, default: 2027 } }',
    );
    expect(diagnostics).toEqual([]);
    expect(solution.parameters).toEqual({
      year: { type: 'integer', default: 2027 },
      Empty: { type: 'string', default: '' },
      Needed: { type: 'string', required: true },
      New: { type: 'string', required: true },
      Unused: { type: 'string', required: false },
      Hide: { type: 'boolean', default: true },
    });
    const [applied] = applyValues(solution, { Needed: 'a', New: 'b' }).value!.models[0]!.children;
    expect(applied).toMatchObject({
      definition: { description: 'ab', hidden: true },
      children: [{ definition: { title: '2027' } }],
    });
  });

  test('a value stays text inside field XML', async () => {
    const { solution } = await read(siteField('Type="Text" Group="&lt;{parameter:G}"'));
    const [field] = applyValues(solution, { G: '"&' }).value!.models[0]!.children;
    expect(field?.definition.xml).toContain('Group="&lt;&quot;&amp;"');
  });
});

describe('what is not supported', () => {
  test.each([
    ['<Security><Owner Name="a"/></Security>', 'Owner of the site', 0],
    [
      '<Lists><xi:include href="a.xml"/></Lists>',
      'the include of "a.xml", since there is no such file',
      0,
    ],
    [list('EnableAudienceTargeting="1"'), 'EnableAudienceTargeting="1" of the list "A"', 1],
    ['<Pages><Page Url="a.aspx"/></Pages>', 'use ClientSidePages', 0],
    [
      list('', '<DataRows><DataRow><DataValue FieldName="ID">1</DataValue></DataRow></DataRows>'),
      'a row of the list "A" with no value',
      1,
    ],
    [list('Description="{res:D}"'), 'the token {res:D} in Description of the list "A"', 1],
    [list('Description="{$Loop}"'), 'the token {$Loop} in Description of the list "A"', 1],
    [list('', '<Views><View DisplayName="V" Type="CHART"/></Views>'), 'Type="CHART"', 1],
    [
      list('', '<Views><View DisplayName="{sitetitle}"/></Views>'),
      'a site token in DisplayName',
      1,
    ],
    [siteField('Type="Text" DisplayName="{loc:F}"'), 'the token {loc:F} in DisplayName', 1],
    [siteField('Type="Text"', '<Default>{now}</Default>'), 'the token {now} in Default', 0],
  ])('%s', async (body, what, kept) => {
    const { nodes, diagnostics } = await read(body, '<Parameter Key="Loop">a{$Loop}</Parameter>');
    expect(diagnostics).toMatchObject([
      { code: 'unsupported', line: 2, message: expect.stringContaining(what) },
    ]);
    expect(nodes).toHaveLength(kept);
    expect(JSON.stringify(nodes)).not.toMatch(/\{(res|loc|now|\$)|"view"/);
  });

  test('what uses a field that is left out goes with it', async () => {
    const { nodes, unsupported } =
      await read(`${siteField('Type="Text"', '<Default>{realm}</Default>')}
${list(
  '',
  `<FieldRefs><FieldRef ID="${guid}"/></FieldRefs><Views>
  <View DisplayName="Shows"><ViewFields><FieldRef Name="F"/><FieldRef Name="ID"/></ViewFields></View>
  <View DisplayName="Sorts"><Query><OrderBy><FieldRef Name="F"/></OrderBy></Query></View></Views>`,
)}`);
    expect(unsupported).toHaveLength(4);
    expect(definitions(nodes[0]?.children)).toEqual([{ title: 'Shows', fields: ['ID'] }]);
  });

  test('defaults and empty containers do not block', async () => {
    const idle =
      'ReadSecurity="1" ValidationFormula="" DefaultEditFormUrl="{site}/Lists/A/EditForm.aspx"';
    const body = `<Features><SiteFeatures/></Features>${list(idle, '<DataRows KeyColumn="ID"/>')}`;
    expect((await read(body)).diagnostics).toEqual([]);
  });
});

test.each([
  ['<a>\n<b></a>', 'malformed-xml 2:7'],
  ['<ProvisioningTemplate/>', 'unknown-format 1:1'],
  [template(list('\n  Hidden="perhaps"')), 'invalid-value 3:10'],
])('places the fault in %j', async (xml, expected) => {
  expect(brief((await loadModel(xml, '', 'model.xml')).diagnostics)).toEqual([expected]);
});

test('a later template may neither restate an object nor change a default', async () => {
  const withDefault = (value: string) =>
    template(siteField('Type="Text"'), `<Parameter Key="P">${value}</Parameter>`);
  const { diagnostics } = await loadFiles({
    'sitewright.yml': 'id: A\nversion: 1\nmodels: ["*.xml"]',
    'a.xml': withDefault('a'),
    'b.xml': withDefault('b'),
  });
  expect(diagnostics).toMatchObject([
    { code: 'invalid-parameter', file: 'b.xml' },
    { code: 'duplicate-name', file: 'b.xml', message: expect.stringContaining('a.xml:2') },
  ]);
});

test.each([2, 'ContentType'])(
  'the JSON form may give a registration type as %j',
  async (RegistrationType) => {
    const action = { Name: 'A', Location: 'EditControlBlock', RegistrationType };
    const json = { Id: 'T', Lists: [], CustomActions: { WebCustomActions: [action] } };
    const { nodes } = await loadModel(JSON.stringify(json), '', 'model.json');
    expect(definitions(nodes)).toMatchObject([{ registrationType: 'ContentType' }]);
  },
);

describe('nothing in an entry is skipped in silence', () => {
  const row = (value: string) =>
    list(
      '',
      `<DataRows><DataRow><DataValue FieldName="Title">a</DataValue>${value}</DataRow></DataRows>`,
    );
  const folder = (property: string) =>
    list('', `<Folders><Folder Name="F"><Properties>${property}</Properties></Folder></Folders>`);
  const owners = (user: string) =>
    `<Security><AdditionalOwners>${user}</AdditionalOwners></Security>`;
  const terms = (body: string) =>
    `<TermGroups><TermGroup Name="G"><TermSets><TermSet Name="S"><Terms>${body}</Terms></TermSet></TermSets></TermGroup></TermGroups>`;
  const page = (...placings: string[]) => {
    const controls = placings.map(
      (it, index) =>
        `<CanvasControl WebPartType="Text" JsonControlData='{"Text":"${index}"}' ${it}/>`,
    );
    return `<ClientSidePages><ClientSidePage PageName="A.aspx"><Sections><Section Type="TwoColumn"><Controls>${controls.join('')}</Controls></Section></Sections></ClientSidePage></ClientSidePages>`;
  };

  test.each([
    ['FieldName', row('<DataValue>b</DataValue>')],
    ['Key', folder('<Property Value="b"/>')],
    ['Name', owners('<User Name=""/>')],
    ['Value', terms('<Term Name="T"><Labels><Label Language="1033"/></Labels></Term>')],
    [
      'RoleDefinition',
      '<Security><Permissions><RoleAssignments><RoleAssignment Principal="G"/></RoleAssignments></Permissions></Security>',
    ],
  ])('one without its %s is left out with a warning', async (attribute, body) => {
    expect((await read(body)).diagnostics).toMatchObject([
      { code: 'left-out', line: 2, message: expect.stringContaining(`it has no ${attribute}.`) },
    ]);
  });

  test.each([
    ['value="b" of a Property', folder('<Property Key="A" value="b"/>')],
    ['p of a DataValue', row('<DataValue FieldName="Body"><p>b</p></DataValue>')],
    ['Remove="true" of a User', owners('<User Name="ann@contoso.com" Remove="true"/>')],
    ['Column="left" of a control', page('Column="left"')],
    ['CustomSortOrder="b" of a term', terms('<Term Name="T" CustomSortOrder="b"/>')],
  ])('%s is unsupported', async (what, body) => {
    expect((await read(body)).unsupported).toEqual([expect.stringContaining(what)]);
  });

  test('a parameter may give the column and the order of a control', async () => {
    const body = page('Column="{parameter:N}" Order="{parameter:N}"', 'Column="2" Order="1"');
    const { nodes } = await read(body, '<Parameter Key="N">2</Parameter>');
    expect(nodes[0]?.definition.sections).toEqual([
      { layout: 'TwoColumn', columns: [[], [{ text: '1' }, { text: '0' }]] },
    ]);
  });

  test('a localization needs the number of its language', async () => {
    const before =
      '<Localizations><Localization LCID="nb-NO" ResourceFile="a.resx"/></Localizations>';
    const { diagnostics } = await loadModel(template(list(''), '', before), '', 'model.xml');
    expect(diagnostics).toMatchObject([
      { code: 'invalid-value', message: expect.stringContaining('found "nb-NO"') },
    ]);
  });
});
