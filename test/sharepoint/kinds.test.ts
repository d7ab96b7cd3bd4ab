import { describe, expect, test } from 'vitest';
import { labels, useSites } from '../support/sites.ts';

const newSite = useSites();

const fieldCases: [string, object][] = [
  [
    'type: Text, maxLength: 12, required: true, default: "007"',
    { TypeAsString: 'Text', MaxLength: 12, Required: true, DefaultValue: '007' },
  ],
  ['type: Text, unique: true', { EnforceUniqueValues: true, Indexed: true }],
  [
    'type: Note, lines: 9, richText: true',
    { TypeAsString: 'Note', NumberOfLines: 9, RichText: true },
  ],
  [
    'type: Number, min: -1.5, max: 10, percentage: true',
    { MinimumValue: -1.5, MaximumValue: 10, ShowAsPercentage: true },
  ],
  ['type: Currency, lcid: 1031', { TypeAsString: 'Currency', CurrencyLocaleId: 1031 }],
  ['type: Boolean, default: true', { TypeAsString: 'Boolean', DefaultValue: '1' }],
  [
    'type: DateTime, dateOnly: true, default: "[today]"',
    { DisplayFormat: 0, DefaultValue: '[today]' },
  ],
  [
    'type: Choice, choices: [No, "R&D <new>"], radioButtons: true',
    { Choices: ['No', 'R&D <new>'], EditFormat: 1 },
  ],
  [
    'type: MultiChoice, choices: [A, B], fillIn: true',
    { TypeAsString: 'MultiChoice', FillInChoice: true },
  ],
  ['type: URL, image: true', { TypeAsString: 'URL', DisplayFormat: 1 }],
  [
    'type: User, multiple: true, allowGroups: true',
    { TypeAsString: 'UserMulti', SelectionMode: 1 },
  ],
  [
    'type: Lookup, list: Documents, multiple: true',
    { TypeAsString: 'LookupMulti', LookupField: 'Title' },
  ],
  ['type: Calculated, formula: \'=[Title] & " x"\'', { TypeAsString: 'Calculated', OutputType: 2 }],
  ['type: Guid', { TypeAsString: 'Guid' }],
  [
    `xml: '<Field Type="Integer" Min="3" ShowInNewForm="FALSE" />'`,
    { TypeAsString: 'Integer', MinimumValue: 3 },
  ],
];

describe.each([
  ['site field', (field: string) => `fields: [${field}]`, undefined],
  [
    'list field',
    (field: string) => `lists: [{ url: Lists/Things, fields: [${field}] }]`,
    'Lists/Things',
  ],
])('a %s', (_scope, modelWith, list) => {
  test.each(fieldCases)(
    'with %s is created, settles, changes and goes',
    async (properties, expected) => {
      const site = newSite();
      const model = (title: string) => modelWith(`{ name: Probe, title: ${title}, ${properties} }`);
      const fields = (list ? site.list(list) : site.web).fields;
      const probe = () => fields.filter("InternalName eq 'Probe'")();

      await site.deploy(model('Значимость'));
      const [created] = await probe();
      expect(created).toMatchObject({ Title: 'Значимость', ...expected });
      expect((await site.plan(model('Значимость'))).changes).toEqual([]);

      await site.deploy(model('Weight'));
      expect(await probe()).toMatchObject([{ Id: created.Id, Title: 'Weight', ...expected }]);

      await site.deploy(modelWith(''));
      expect(await probe()).toEqual([]);
    },
  );
});

test('known fault: lookups work in any order of declaration, both ways round, and with dependents', async () => {
  const site = newSite();
  const model = `
lists:
  - url: Lists/A
    fields:
      - { name: ToBCity, type: DependentLookup, lookup: ToB, showField: City }
      - { name: ToB, type: Lookup, list: Lists/B }
  - url: Lists/B
    fields: [{ name: ToA, type: Lookup, list: A }, { name: City, type: Text }]
`;
  await site.deploy(model);
  const column = (list: string, name: string) =>
    site.list(list).fields.getByInternalNameOrTitle(name)<any>();
  const toB = await column('Lists/A', 'ToB');
  expect(toB.LookupList).toContain((await site.list('Lists/B')()).Id);
  expect((await column('Lists/B', 'ToA')).LookupList).toContain((await site.list('Lists/A')()).Id);
  expect(await column('Lists/A', 'ToBCity')).toMatchObject({
    PrimaryFieldId: toB.Id,
    LookupField: 'City',
  });
  expect((await site.plan(model)).changes).toEqual([]);

  expect(labels((await site.deploy('lists: []')).changes).toSorted()).toEqual([
    'remove list Lists/A',
    'remove list Lists/B',
  ]);
});

test('known fault: apostrophes, percent signs and markup stay as typed', async () => {
  const site = newSite();
  const model = `
lists:
  - url: "Lists/Team's list"
    title: "50% of <Team's> & more"
    fields: [{ name: Note1, type: Text, description: 'Say "hi" {site}' }]
    views: [{ title: "Bob's #1", fields: [Note1] }]
`;
  await site.deploy(model);
  const list = site.list("Lists/Team's list");
  expect((await list()).Title).toBe("50% of <Team's> & more");
  expect((await list.fields.getByInternalNameOrTitle('Note1')()).Description).toBe(
    'Say "hi" {site}',
  );
  expect((await list.views()).map(({ Title }) => Title)).toEqual(['All Items', "Bob's #1"]);
  expect((await site.plan(model)).changes).toEqual([]);
});

describe('content types', () => {
  const model = (parentFields: string, childFields = '') => `
fields: [{ name: A1, type: Text }, { name: B1, type: Text }]
contentTypes:
  - { name: Child, parent: Base, fields: [${childFields}] }
  - { name: Base, id: 0x0100AB11CD22EF33AB44CD55EF66AB77CD88, fields: [${parentFields}] }
lists: [{ url: Lists/Things, contentTypes: [Child] }]
`;
  const linksOf = async (types: any, name: string) => {
    const [type] = await types.filter(`Name eq '${name}'`).expand('FieldLinks')();
    return type.FieldLinks.map(({ Name }: any) => Name).filter((link: string) =>
      /^[AB]1$/.test(link),
    );
  };

  test('keep their id, inherit links in model order, and become the default of their list', async () => {
    const site = newSite();
    await site.deploy(model('B1, A1'));
    const [child] = await site.web.contentTypes.filter("Name eq 'Child'")();
    expect(child.StringId).toMatch(/^0x0100AB11CD22EF33AB44CD55EF66AB77CD8800[\dA-F]{32}$/);
    expect(await linksOf(site.list('Lists/Things').contentTypes, 'Child')).toEqual(['B1', 'A1']);
    const item = await site.list('Lists/Things').items.add({ Title: 'x' });
    expect(item.ContentTypeId).toContain(child.StringId);
  });

  test('a link that moves between parent and child stays on the child', async () => {
    const site = newSite();
    await site.deploy(model('A1'));
    for (const next of [model('', 'A1'), model('A1')]) {
      await site.deploy(next);
      expect(await linksOf(site.web.contentTypes, 'Child')).toEqual(['A1']);
      expect(await linksOf(site.list('Lists/Things').contentTypes, 'Child')).toEqual(['A1']);
      expect((await site.plan(next)).changes).toEqual([]);
    }
  });

  test('known fault: a required link is still required after three runs, and only the first writes', async () => {
    const site = newSite();
    const required = model('{ name: A1, required: true }');
    await site.deploy(required);
    const once = site.snapshot();
    const later = await site.watch(() => site.deploy(required).then(() => site.deploy(required)));
    expect(later.filter(({ writes }) => writes)).toEqual([]);
    expect(site.snapshot()).toEqual(once);
    const [type] = await site
      .list('Lists/Things')
      .contentTypes.filter("Name eq 'Child'")
      .expand('FieldLinks')<any[]>();
    expect(type.FieldLinks).toContainEqual(expect.objectContaining({ Name: 'A1', Required: true }));
  });

  test("one that is bound later shows the list's own columns too", async () => {
    const site = newSite();
    const bound = (types: string) =>
      `contentTypes: [{ name: Late }]\nlists: [{ url: Lists/Things, contentTypes: [${types}], fields: [{ name: A1, type: Text }] }]`;
    await site.deploy(bound(''));
    await site.deploy(bound('Late'));
    expect(await linksOf(site.list('Lists/Things').contentTypes, 'Late')).toEqual(['A1']);
    expect(
      (await site.watch(() => site.deploy(bound('Late')))).filter(({ writes }) => writes),
    ).toEqual([]);
  });

  test('a rename under the same id is an update, in lists too', async () => {
    const site = newSite();
    const named = (name: string) => `
contentTypes: [{ name: ${name}, id: 0x0100AB11CD22EF33AB44CD55EF66AB77CD88 }]
lists: [{ url: Lists/Things, contentTypes: [${name}] }]`;
    await site.deploy(named('Old'));
    const { changes } = await site.deploy(named('New'));
    expect(changes.map(({ action }) => action)).toEqual(['update', 'update']);
    expect((await site.list('Lists/Things').contentTypes()).map(({ Name }) => Name)).toContain(
      'New',
    );
  });
});

test("a site field's change reaches its copies, but not what people changed in one", async () => {
  const site = newSite();
  const model = (title: string, length: number) => `
fields: [{ name: Code, type: Text, title: ${title}, maxLength: ${length} }]
lists: [{ url: Lists/A, siteFields: [Code] }, { url: Lists/B, siteFields: [Code] }]`;
  const copy = (list: string) => site.list(list).fields.getByInternalNameOrTitle('Code');
  await site.deploy(model('Code', 10));
  await copy('Lists/B').update({ Title: 'Our code' });
  await site.deploy(model('Number', 20));
  expect(await copy('Lists/A')()).toMatchObject({ Title: 'Number', MaxLength: 20 });
  expect(await copy('Lists/B')()).toMatchObject({ Title: 'Our code', MaxLength: 20 });
});

describe('views', () => {
  test('known fault: the built-in view is matched by its URL, whatever its title', async () => {
    const site = newSite();
    const model = `
lists:
  - url: Shared Documents
    host: true
    views: [{ title: Alle documenten, url: AllItems.aspx, fields: [LinkFilename, Created] }]`;
    const library = site.list('Shared Documents');
    const before = await library.defaultView();
    const count = (await library.views()).length;
    await site.deploy(model);
    expect(await library.defaultView()).toMatchObject({ Id: before.Id, Title: 'Alle documenten' });
    expect((await library.defaultView.fields()).Items).toEqual(['LinkFilename', 'Created']);
    expect(await library.views()).toHaveLength(count);
  });

  test('are updated in place, and drift is corrected', async () => {
    const site = newSite();
    const model = (fields: string) => `
lists:
  - url: Lists/A
    views:
      - title: Mine
        fields: [${fields}]
        query: |
          <OrderBy>
            <FieldRef Name='Title' Ascending='false'/>
          </OrderBy>`;
    const view = site.list('Lists/A').views.getByTitle('Mine');
    await site.deploy(model('LinkTitle, Created, Author'));
    const { Id } = await view();
    await view.update({ ViewQuery: '' });
    expect(labels((await site.deploy(model('Editor, Author, LinkTitle'))).changes)).toEqual([
      'update view Lists/A/Mine',
    ]);
    expect(await view()).toMatchObject({ Id, ViewQuery: expect.stringContaining('OrderBy') });
    expect((await view.fields()).Items).toEqual(['Editor', 'Author', 'LinkTitle']);
    expect((await site.plan(model('Editor, Author, LinkTitle'))).changes).toEqual([]);
  });
});

test('a property that the model leaves out is left alone', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/A, description: Ours }]');
  await site.list('Lists/A').update({ Title: 'Theirs' });
  expect((await site.deploy('lists: [{ url: Lists/A }]')).changes).toEqual([]);
  expect(await site.list('Lists/A')()).toMatchObject({ Title: 'Theirs', Description: 'Ours' });
});

test('tokens give what only the site knows, and order the work', async () => {
  const site = newSite();
  const model = `
fields:
  - name: Pointer
    type: Text
    description: { $concat: [{ $token: siteUrl }, "?list=", { $token: listId, of: Lists/Later }] }
lists: [{ url: Lists/Later }]`;
  await site.deploy(model);
  const { Id } = await site.list('Lists/Later')();
  const { Description } = await site.web.fields.getByInternalNameOrTitle('Pointer')();
  expect(Description).toBe(`/sites/${site.name}?list=${Id}`);
  expect((await site.plan(model)).changes).toEqual([]);
});

test('a model larger than one batch is split within the limits', async () => {
  const site = newSite();
  const names = Array.from({ length: 130 }, (_, index) => `F${index}x`);
  const model = `
fields: [${names.map((name) => `{ name: ${name}, type: Text, description: ${'d'.repeat(12_000)} }`).join()}]
contentTypes: [{ name: Wide, fields: [${names.join()}] }]`;
  expect((await site.deploy(model)).changes).toHaveLength(261);
  expect((await site.plan(model)).changes).toEqual([]);
});

test('a formula may use either kind of name, and outlasts a change of title', async () => {
  const site = newSite();
  const model = (title: string, formula: string, description = '') => `
lists:
  - url: Lists/A
    fields:
      - { name: Twice, type: Calculated, formula: "${formula}", description: "${description}" }
      - { name: Cost, type: Number, title: ${title} }`;
  const twice = site.list('Lists/A').fields.getByInternalNameOrTitle('Twice');
  await site.deploy(model('Unit cost', '=Cost * 2'));
  expect((await site.plan(model('Unit cost', '=[Unit cost]*2'))).changes).toEqual([]);
  await site.deploy(model('Net price', '=[Net price]*2', 'Doubled'));
  expect((await twice<any>()).Formula).toMatch(/^=\[Net price\] ?\* ?2$/);
});
