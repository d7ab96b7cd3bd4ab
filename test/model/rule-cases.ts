export const guid = '0b8f3c1a-5d2e-4f60-9a7b-1c2d3e4f5a6b';
const typeId = `0x0100${'A'.repeat(32)}`;

const field = (rest: string) => `fields: [{ name: A, ${rest} }]`;
const list = (rest: string) => `lists: [{ url: Lists/A, ${rest} }]`;
const view = (rest: string) => list(`views: [{ title: V, ${rest} }]`);
const declare = (parameter: string) => `parameters: { p: { ${parameter} } }`;
const sound = field('type: Text');

type Case = [model: string, message: string, manifest?: string];

/** For each rule, models with that one fault, and a part of what must be said about it. */
export const ruleCases: Record<string, Case[]> = {
  'unknown-key': [
    [field('type: Text, titel: x'), 'Did you mean "title"?'],
    [list('veiws: []'), 'Did you mean "views"?'],
    [field('type: Text, __proto__: x'), '"__proto__"'],
  ],
  'missing-property': [
    ['fields: [{ type: Text }]', 'Missing "name"'],
    [field('title: x'), 'Missing "type"'],
    [field('type: Choice'), 'Missing "choices"'],
    [field('type: Lookup'), 'Missing "list"'],
    [field('type: Calculated'), 'Missing "formula"'],
  ],
  'invalid-value': [
    [field('type: Text, default: [{ $token: siteUrl }]'), 'found a list'],
    [list('items: [{ values: { Title: a }, key: { a: { $token: siteUrl } } }]'), 'found a mapping'],
    [view('type: Grid, mobileDefault: true'), 'only an Html or Calendar view'],
    [field('type: Txet'), 'Did you mean "Text"?'],
    [field('type: Text, maxLength: 300'), 'found 300, expected a whole number from 1 to 255'],
    [field('type: Text, id: nope'), 'found "nope", expected a GUID'],
    [field('type: Number, min: "1,5"'), 'found "1,5", expected a number'],
    [field('type: Number, default: many'), 'found "many", expected a number'],
    [field('type: DateTime, default: 2027-02-30'), 'ISO 8601'],
    [list('template: Libary'), 'Did you mean "Library"?'],
    [sound, 'expected a package id', 'dependencies: { "a b": "1.0" }'],
  ],
  'invalid-host': [
    [list('host: true, title: x'), 'cannot have "title"'],
    ['webs: [{ url: ../hr, host: true, lists: [{ url: A }] }]', 'no part of it'],
    [list('folders: [{ name: .., host: true, folders: [B] }]'), 'no part of it'],
  ],
  'invalid-character': [
    [field('type: Text, title: "a\\x01"'), 'U+0001'],
    [field('type: Choice, choices: ["\\uFDD0"]'), 'U+FDD0'],
    [view('query: "<Where a=\'&#xFDEF;\'/>"'), 'U+FDEF'],
    [sound, 'U+0002', 'description: "\\x02"'],
  ],
  'malformed-xml': [
    [view('query: <Where><Eq></Where>'), '<Eq> on line 1 is not closed'],
    [view('query: Stage = Open'), 'expected elements'],
    [view('query: { $concat: ["<a><![CDATA[", { $token: siteId }, "]]></a>"] }'), 'CDATA'],
  ],
  'invalid-field-xml': [
    [field('xml: <Feld/>'), 'found <Feld>'],
    [field('xml: <Field/>'), 'needs a Type'],
  ],
  'unsuitable-property': [
    [field('type: Number, maxLength: 5'), 'it is for Text fields'],
    [field('xml: <Field Type="Note"/>, maxLength: 5'), 'whose type is Note'],
    [field('type: Note, indexed: true'), 'cannot index Note'],
    [list('template: Library, attachments: true'), 'libraries do not have it'],
    [list('forceCheckout: true'), 'only libraries'],
  ],
  'conflicting-properties': [
    [field('type: Number, min: 5, max: 1'), '"min" (5) is above "max" (1)'],
    [list('template: 101, versioning: false, minorVersions: true'), '"versioning" is false'],
  ],
  'duplicate-id': [
    [
      `fields: [{ name: A, type: Text, id: ${guid} }, { name: B, type: Text, id: ${guid.toUpperCase()} }]`,
      `The field "B" has the same id, "${guid}", as the field "A" at model.yml:1:`,
    ],
    [
      `${field(`type: Text, id: ${guid}`)}\n${list(`fields: [{ name: B, type: Text, id: ${guid} }]`)}`,
      'as the field "A"',
    ],
  ],
  'duplicate-name': [
    ['fields: [{ name: A, type: Text }, { name: a, type: Note }]', 'also at model.yml:1:18'],
    ['lists: [{ url: Lists/A }, { url: /lists\\a/ }]', 'declared twice'],
    ['lists: [{ url: Lists/A }, { url: B, title: A }]', 'the same title'],
    [list('contentTypes: [Item, 0x01]'), 'declared twice'],
    [list('views: [{ title: A, url: a.aspx }, { title: B, url: A.aspx }]'), 'the same url'],
    [
      'lists: [{ url: A, views: [{ title: V }] }, { url: A, host: true, views: [{ title: V }] }]',
      'The view "V"',
    ],
  ],
  'invalid-url': [
    ['lists: [{ url: "https://contoso.example/Lists/A" }]', 'relative to the site'],
    ['lists: [{ url: /sites/hr/Lists/A }]', 'relative to the site'],
    ['lists: [{ url: Lists/../A }]', 'dot'],
    ['lists: [{ url: Shared%20Documents }]', 'write spaces'],
    [view('url: Forms/All.aspx'), 'file name alone'],
  ],
  'multiple-defaults': [
    [list('views: [{ title: A, default: true }, { title: B, default: true }]'), 'the view "A" at'],
    [
      list('contentTypes: [{ name: Item, default: true }, { name: Task, default: true }]'),
      '"Item"',
    ],
  ],
  'parent-cycle': [
    ['contentTypes: [{ name: A, parent: B }, { name: B, parent: A }]', '"A" → "B" → "A"'],
  ],
  'parent-mismatch': [
    [`contentTypes: [{ name: A, id: ${typeId}, parent: Document }]`, 'a child of 0x01, but'],
    [`contentTypes: [{ name: A, id: ${typeId}, parent: B }, { name: B }]`, 'its parent "B"'],
  ],
  'invalid-expression': [
    [field('type: Text, title: { $token: today }'), 'found the token "today"'],
    [field('type: Text, title: { $concat: x }'), '$concat'],
    [field('type: Text, title: { $token: secret, of: AzureWebJobsStorage }'), 'SITEWRIGHT_SECRET_'],
  ],
  'unknown-parameter': [
    [field('type: Text, title: { $concat: [a, { $param: P }] }'), 'mean "p"', declare('type: url')],
    [field('type: Text, title: { $param: constructor }'), 'Declare it'],
    [sound, 'the environment "test"', 'environments: { test: { parameters: { q: 1 } } }'],
  ],
  'type-mismatch': [
    ['groups: [{ title: G, members: { $concat: [a] } }]', 'expected a list'],
    [view('rowLimit: { $param: p }'), 'type string, expected a whole', declare('type: string')],
    [view('rowLimit: { $concat: ["1", "0"] }'), '$concat gives text'],
    [list('title: { $param: p }'), 'Put it in $concat', declare('type: integer')],
    [list('title: { $concat: [{ $param: p }] }'), 'type file', declare('type: file')],
  ],
  'misplaced-token': [
    ['administrators: { members: { $token: siteUrl } }', '"members"'],
    ['pages: [{ name: A, sections: [{ $token: siteUrl }] }]', '"sections[0]"'],
    ['pages: [{ name: A, sections: [{ layout: { $token: siteUrl }, columns: [] }] }]', 'layout'],
    ['lists: [{ url: { $token: siteTitle } }]', 'cannot stand in "url"'],
    ['lists: [{ url: { $param: p } }]', 'The secret "p"', declare('type: secret')],
    [list('hidden: { $token: siteId }'), 'cannot stand in "hidden"'],
    [view('query: { $token: siteId }'), 'takes XML'],
  ],
  'invalid-parameter': [
    [sound, 'needs "choices"', declare('type: enum')],
    [sound, 'does not suit the type boolean', declare('type: boolean, min: 1')],
    [sound, 'regular expression', declare('type: string, pattern: "("')],
    [sound, 'is above "max"', declare('type: date, min: 2027-01-02, max: 2027-01-01')],
  ],
  'invalid-parameter-value': [
    [
      sound,
      'found 9, expected a whole number of at most 5',
      declare('type: integer, max: 5, default: 9'),
    ],
    [sound, 'found "x"', `${declare('type: guid')}\nenvironments: { t: { parameters: { p: x } } }`],
  ],
  'invalid-rule': [
    [sound, 'Did you mean "long-name"?', 'rules: { long-names: off }'],
    [sound, 'deployment relies on it', 'rules: { duplicate-id: warning }'],
  ],
  'invalid-name': [
    ['fields: [{ name: Project code, type: Text }]', '"Project code"'],
    ['contentTypes: [{ name: A/B }]', '"A/B"'],
  ],
  'invalid-formula': [
    [field('type: Calculated, formula: 1+1'), 'start with "="'],
    [field('type: Calculated, formula: "=ABS(1"'), 'brackets'],
  ],
  'localised-formula': [
    [
      field('type: Calculated, formula: "=TEKST(MAAND(EmDate);0)"'),
      '"A" uses TEKST, MAAND and ";"',
    ],
    [field('xml: <Field Type="Calculated"><Formula>=ЕСЛИ(1)</Formula></Field>'), 'uses ЕСЛИ'],
  ],
  'formula-cycle': [
    [field('type: Calculated, formula: =A+1'), '"A" → "A"'],
    [
      list(`fields: [{ name: A, type: Calculated, formula: '=[The B]&"A"' },
        { name: B, title: The B, xml: <Field Type="Calculated"><Formula>=LEN(c)</Formula></Field> },
        { name: C, type: Calculated, formula: =A }, { name: Len, type: Calculated, formula: =B }]`),
      '"A" → "B" → "C" → "A"',
    ],
  ],
  'name-prefix': [
    [sound, 'must start with "ct_" or "hr_"', 'namePrefixes: { field: [ct_, hr_] }'],
    [
      'lists: [{ url: Lists/ctA }, { url: B, host: true }, { url: ct/C }]',
      'the list "ct/C"',
      'namePrefixes: { list: ct }',
    ],
  ],
  'long-name': [[list(`fields: [{ name: ${'A'.repeat(33)}, type: Text }]`), '33 characters']],
  'default-not-in-choices': [
    [field('type: Choice, choices: [Open], default: Opne'), 'mean "Open"'],
  ],
  'unknown-reference': [
    [`${sound}\ncontentTypes: [{ name: T, fields: [B] }]`, 'the site field "B"'],
    ['contentTypes: [{ name: T, parent: Base }]', 'the content type "Base"'],
    [list('contentTypes: [Project]'), 'the content type "Project"'],
    [list(`siteFields: [{ name: B, id: ${guid} }]`), guid],
    [field('type: Lookup, list: Lists/B'), 'the list "Lists/B"'],
    [field('xml: <Field Type="Lookup" List="B"/>'), 'the list "B"'],
    [field('type: DependentLookup, lookup: B'), 'the site field "B"'],
    [`${field('type: Lookup, list: A, showField: B')}\n${list('title: A')}`, 'the column "B"'],
    [`${sound}\n${view('fields: [A]')}`, 'list it under "siteFields"'],
    [view('query: <OrderBy><FieldRef Name="B"/></OrderBy>'), 'the column "B"'],
    [list('description: { $token: listUrl, of: B }'), 'the list "B"'],
  ],
};
