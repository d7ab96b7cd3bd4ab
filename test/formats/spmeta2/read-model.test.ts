import { expect, test } from 'vitest';
import { isSpmeta2Model, readSpmeta2Model } from '../../../src/formats/spmeta2/read-model.ts';
import { brief, definitions, loadFiles, loadModel } from '../fixtures.ts';
import {
  def,
  field,
  host,
  idOf,
  list,
  load,
  type Node,
  siteModel,
  toJson,
  toXml,
  values,
  webModel,
} from './models.ts';

const read = (model: Node) => readSpmeta2Model(Buffer.from(toXml(model)), 'model.xml');
const nodes = (model: Node) => read(model).value!.children;
const leftOut = (model: Node) => read(model).value!.unsupported.map(({ what }) => what);

test.each([
  [{ CustomUrl: 'Orders', Url: 'Other', TemplateType: 100 }, 'Orders'],
  [{ Url: 'Orders', TemplateType: 100 }, 'Lists/Orders'],
  [{ Url: 'Orders', TemplateType: 101 }, 'Orders'],
  [{ Url: 'Orders', TemplateType: 171 }, 'Orders'],
  [{ Url: '_Catalogs/x', TemplateType: 100 }, '_Catalogs/x'],
])('a list with %j is at %s', (given, url) => {
  expect(definitions(nodes(webModel(def('List', { Title: 'A', ...given }))))).toMatchObject([
    { url },
  ]);
});

test.each([
  [
    {
      Id: '1df03226-1040-4531-8f83-32058fc243ec',
      IdNumberValue: 'A7',
      ParentContentTypeId: '0x0101',
    },
    { id: '0x0101001DF03226104045318F8332058FC243EC' },
  ],
  [
    {
      Id: '00000000-0000-0000-0000-000000000000',
      IdNumberValue: 'a7',
      ParentContentTypeId: '0x01',
    },
    { id: '0x01A7' },
  ],
  [
    { IdNumberValue: 'A7', ParentContentTypeName: 'Base' },
    { parent: 'Base', idSuffix: 'A7' },
  ],
])('a content type with %j', (given, wanted) => {
  const [type] = nodes(siteModel(def('ContentType', { Name: 'A', ...given })));
  expect(type!.definition).toEqual({ name: 'A', ...wanted });
});

test.each([
  ['~SiteCollection', { $concat: [{ $token: 'siteCollectionUrl' }, '/'] }],
  [String.raw`/~site\\Lists//A/`, { $concat: [{ $token: 'siteUrl' }, '/Lists/A'] }],
  ['https://a.example//b/', 'https://a.example/b'],
  ['/', '/'],
])('the address %s', (Url, url) => {
  expect(nodes(webModel(def('TopNavigationNode', { Title: 'A', Url })))[0]!.definition.url).toEqual(
    url,
  );
});

test("SPMeta2's own checks report each fault once, on its line, and pass hosts by", async () => {
  const { diagnostics } = await load(
    siteModel(
      field('Text', 'A'.repeat(33)),
      field('Text', 'NoId', { Id: '00000000-0000-0000-0000-000000000000' }),
      field('Boolean', 'Flag', { DefaultValue: 'true' }),
      field('Text', 'Raw', { RawXml: '<Field>' }),
      def('ContentType', { Name: 'A', IdNumberValue: 'A7', ParentContentTypeId: '0X01' }),
      def('UserCustomAction', { Name: 'A', ScriptSrc: '//cdn.example/a.js' }),
      field('Text', 'Odd', { Hidden: 'maybe' }),
      host('RootWeb', {}, list('Talk', { TemplateType: 108 }), host('List', { CustomUrl: 'A' })),
    ),
  );
  expect(diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual([
    'invalid-name 2',
    'missing-property 3',
    'invalid-value 4',
    'malformed-xml 5',
    'invalid-value 6',
    'invalid-value 7',
    'invalid-value 8',
    'invalid-value 10',
  ]);
});

test('what is classic is named with its replacement, and takes along what needs it', () => {
  const model = webModel(
    field('HTML', 'Body2'),
    list(
      'A',
      {},
      def('ListFieldLink', { FieldId: idOf('Body2') }),
      def('EventReceiver', { Name: 'R' }),
    ),
    host('List', { CustomUrl: 'Pages' }, def('WikiPage', { FileName: 'A.aspx' })),
    def('WelcomePage', { Url: 'Pages/A.aspx' }),
    def('Feature', { Id: idOf('F'), Title: 'F', Scope: 'Farm' }),
    def('Home-made'),
    def('SecurityRole', { Name: 'Misplaced' }),
    def('RegionalSettings', { Novelty: 3, Unset: false }),
  );
  expect(leftOut(model)).toEqual([
    expect.stringMatching(/HTMLFieldDefinition "Body2".*classic.*a Note field/),
    expect.stringMatching(/the field "Body2" in a list, since that field is left out/),
    expect.stringMatching(/EventReceiverDefinition "R".*server.*webhook/),
    expect.stringMatching(/WikiPageDefinition "A.aspx".*a modern page/),
    expect.stringMatching(/scope Farm/),
    expect.stringMatching(/not one of SPMeta2's own/),
    expect.stringMatching(/under a WebDefinition \(instead, put it under a SiteDefinition\)/),
    'Novelty of the RegionalSettingsDefinition',
    expect.stringMatching(/WelcomePageDefinition.*since that page is left out/),
  ]);
  expect(nodes(model).map(({ kind }) => kind)).toEqual(['list', 'regionalSettings']);
});

test('a setting that does nothing online is a warning', async () => {
  const { diagnostics } = await load(webModel(list('A', { NavigateForFormsPages: true })));
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'no-effect', line: 2 }]);
});

test('an object that is stated again, in any model, is one object with the last word', async () => {
  const view = (Title: string) => def('ListView', { Title, Type: 'Html', IsDefault: true });
  const feature = (Enable: boolean) => def('Feature', { Id: idOf('F'), Scope: 'Web', Enable });
  const property = (Value: string) =>
    def('Property', { Key: 'K', Value, Overwrite: Value === '1' });
  const { value, diagnostics } = await load(
    webModel(
      list('A', { Hidden: true, NoCrawl: true }, view('One')),
      feature(false),
      property('1'),
    ),
    webModel(list('A', { Hidden: false }, view('Two')), feature(true), property('2')),
  );
  const [first, second] = value!.models;
  expect(diagnostics).toEqual([]);
  expect(second!.children).toEqual([]);
  expect(first!.children[0]!.definition).toMatchObject({ hidden: false, noCrawl: true });
  expect(definitions(first!.children[0]!.children)).toEqual([
    { title: 'One' },
    { title: 'Two', default: true },
  ]);
  expect(definitions(first!.children.slice(1))).toEqual([
    { id: idOf('F') },
    { key: 'K', value: '1' },
  ]);
});

test('two fields with one id are still refused', async () => {
  const { diagnostics } = await load(
    siteModel(field('Text', 'A'), field('Text', 'B', { Id: idOf('A') })),
  );
  expect(diagnostics).toMatchObject([
    { code: 'duplicate-id', message: expect.stringMatching(/"B".*"A"/) },
  ]);
});

test("SharePoint's spellings of values are undone by the type of their field", () => {
  const given = {
    Many: '1;#A;#2;#B',
    Link: 'https://a.example, A, B',
    Words: '1;#A',
    Other: `-1;#Tax|${idOf('Tax')}`,
    Gone: null,
  };
  const [owner] = nodes(
    webModel(
      list('A', {}, def('ListItem', { Title: 'A', Values: values(given) })),
      field('Lookup', 'Many', { FieldType: 'LookupMulti' }),
      field('URL', 'Link'),
      field('Text', 'Words'),
    ),
  );
  expect(owner!.children[0]!.definition.values).toEqual({
    Title: 'A',
    Many: [{ id: 1 }, { id: 2 }],
    Link: { url: 'https://a.example', description: 'A, B' },
    Words: '1;#A',
    Other: idOf('Tax'),
    Gone: '',
  });
});

test('a control character is read, and refused where it stands', async () => {
  const xml = toXml(webModel(list('A', { Description: 'MARK' }))).replace('MARK', 'a&#x1;');
  const { diagnostics } = await loadModel(xml, '', 'model.xml');
  expect(diagnostics).toMatchObject([{ code: 'invalid-character', line: 2 }]);
});

test('JSON that has been laid out, and UTF-16, are read like any other', async () => {
  const file = def('ModuleFile', { FileName: 'a.bin', Content: Buffer.from([1, 200]) });
  const model = webModel(list('A', { TemplateType: 101 }, file));
  const hashes = async (name: string, content: string | Buffer) =>
    Object.values((await loadModel(content, '', name)).solution.files!);
  const wanted = await hashes('a.json', toJson(model));
  expect(await hashes('a.json', JSON.stringify(JSON.parse(toJson(model)), null, 2))).toEqual(
    wanted,
  );
  expect(await hashes('a.xml', Buffer.from(`\uFEFF${toXml(model)}`, 'utf16le'))).toEqual(wanted);
});

test('comments before the root hide no model, and make none of another format', () => {
  const isModel = (text: string, file: string) => isSpmeta2Model(Buffer.from(text), file);
  const [comments, slashes] = ['<!-- a -->\n'.repeat(60), `${'/'.repeat(80)}\n`];
  expect(isModel(comments + toXml(webModel()), 'a.xml')).toBe(true);
  expect(isModel(slashes + toJson(webModel()), 'a.json')).toBe(true);
  expect(isModel(`${comments}<Provisioning/>`, 'a.xml')).toBe(false);
  expect(isModel(`${slashes}{ "lists": [] }`, 'a.json')).toBe(false);
});

test.each([
  ['a.xml', '<WebModelNode><ChildModels>', 'malformed-xml 1:27'],
  ['a.xml', '<WebModelNode/>', 'missing-property 1:1'],
  ['a.json', '{"ChildModels":[', 'syntax 1:17'],
  ['a.json', `{"ChildModels":${'['.repeat(100_000)}`, 'syntax 1:215'],
])('a damaged %s is reported as such (%#)', async (name, text, fault) => {
  const files = { 'sitewright.yml': `id: A\nversion: 1.0.0\nmodels: [${name}]`, [name]: text };
  expect(brief((await loadFiles(files)).diagnostics)).toEqual([fault]);
});
