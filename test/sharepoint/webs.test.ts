import { SPQueryable } from '@pnp/sp';
import { describe, expect, test } from 'vitest';
import { connect } from '../simulator/harness.ts';
import { pnp } from '../support/pnpjs.ts';
import { searchCall, searchXml } from '../support/search.ts';
import { failing, labels, packageOf, type TestSite, useSites } from '../support/sites.ts';

const newSite = useSites();
const webAt = (site: TestSite, path: string) => pnp(`${site.url}/${path}`).web;
const next = { version: '2.0.0' };

describe('a sub web that the model drops', () => {
  const model = 'webs: [{ url: a, webs: [{ url: b, lists: [{ url: Lists/Work }] }] }, { url: c }]';
  type Web = ReturnType<typeof webAt>;

  test.each<[string, (web: Web) => Promise<unknown>]>([
    ['content in Lists/Work', (web) => web.lists.getByTitle('Work').items.add({ Title: 'x' })],
    [
      'content in Shared Documents',
      (web) => web.lists.getByTitle('Documents').rootFolder.files.addUsingPath('a.txt', 'a'),
    ],
    ['the list Lists/Theirs', (web) => web.lists.add('Theirs')],
    ['the site field Theirs', (web) => web.fields.addText('Theirs')],
    ['the sub web theirs', (web) => web.webs.add('Theirs', 'theirs')],
  ])('stays, with the web above, for %s', async (reason, add) => {
    const site = newSite();
    await site.deploy(model);
    await add(webAt(site, 'a/b'));
    const before = site.snapshot().webs?.a;

    const { kept } = await site.deploy('lists: []', next);
    expect(kept).toContainEqual({
      kind: 'web',
      key: 'a/b',
      reason: expect.stringContaining(reason),
    });
    expect(site.snapshot().webs).toEqual({ a: before });
  });

  test('goes to the recycle bin with its content when that is allowed, and comes back on undo', async () => {
    const site = newSite();
    await site.deploy(model);
    await webAt(site, 'a/b').lists.getByTitle('Work').items.add({ Title: 'x' });
    const before = site.visible();
    const options = { ...next, allowDataLoss: true };

    const result = await site.withFaults(failing(/\/a\/_api\/web\/recycle/), () =>
      site.attempt('lists: []', options),
    );
    expect(result).toMatchObject({ status: 'rolled-back', remaining: [] });
    expect(site.visible()).toEqual(before);

    await site.deploy('lists: []', options);
    expect(site.snapshot().webs).toBeUndefined();
  });

  test('stays if the package did not create it', async () => {
    const site = newSite();
    await site.web.webs.add('Theirs', 'a');
    const before = site.visible();
    await site.deploy('webs: [{ url: A, lists: [{ url: Lists/Work }] }]');
    await site.deploy('lists: []', next);
    expect(site.visible()).toEqual(before);
  });
});

test.each([
  ['webs: [{ url: a/b }]', /one name/],
  ['webs: [{ url: "a#b" }]', /cannot contain "#"/],
  ['webs: [{ url: a, template: "GROUP#0" }]', /only a site collection/],
  ['webs: [{ url: a }, { url: A }]', /twice|already/],
  ['languages: [pt]', /no such language/],
  ['translations: [{ language: de }]', /needs a title/],
  ['regionalSettings: { locale: Dutch }', /known tag/],
  ['regionalSettings: { workDayStart: "18:00", workDayEnd: "9:00" }', /later than/],
  ['searchConfigurations: [{ level: Web, xml: <a/> }]', /SearchConfigurationSettings/],
])('%s is not packed', async (model, message) => {
  await expect(packageOf(model)).rejects.toThrow(message);
});

test.each([
  ['webs: [{ url: old, template: "STS#3" }]', /has the template STS#0/],
  ['webs: [{ url: old, language: 1031 }]', /has the language 1033/],
  ['webs: [{ url: a, title: A, webSettings: { title: B } }]', /gives its title already/],
  ['webs: [{ url: SitePages }]', /cannot share an address/],
  [
    'regionalSettings: { timeZone: Atlantis }',
    /no time zone .*Atlantis.* 4 \(UTC\+01:00\) Amsterdam/,
  ],
  ['languages: [{ language: en-US, remove: true }]', /own language/],
  ['webs: [{ url: de, language: de, translations: [{ language: de, title: X }] }]', /own language/],
  ['searchSettings: { searchCenterUrl: /sites/search }', /NoScript/],
])('%s is refused before any write', async (model, message) => {
  const site = newSite();
  await site.web.webs.add('Old', 'old');
  let result: unknown;
  const requests = await site.watch(async () => (result = await site.attempt(model)));
  expect(JSON.stringify(result)).toMatch(message);
  expect(requests.filter(({ writes }) => writes)).toEqual([]);
});

test('known fault: at the root of a host, the site collection token is not resolved to the sub web', async () => {
  const site = newSite();
  Object.assign(site, { name: '' });
  const model = `
webs:
  - url: Forum
    lists: [{ url: Lists/Topics, description: { $concat: [{ $token: siteCollectionUrl }, "/ ", { $token: siteUrl }] } }]`;
  await site.deploy(model);
  expect((await webAt(site, 'Forum').getList('/Forum/Lists/Topics')()).Description).toBe(
    '/ /Forum',
  );
  expect((await site.plan(model)).changes).toEqual([]);
});

test('a package deploys to a sub web as it does to a site', async () => {
  const site = newSite();
  await site.web.webs.add('A', 'a');
  await site.web.fields.addText('Shared');
  Object.defineProperty(site, 'url', { value: `${site.url}/a` });
  const model = 'webs: [{ url: b, lists: [{ url: Lists/Work, siteFields: [Shared] }] }]';
  await site.deploy(model);
  expect(site.snapshot().webs?.a?.webs?.b?.lists['Lists/Work']?.fields).toHaveProperty('Shared');
  expect((await site.plan(model)).changes).toEqual([]);
});

describe('translations', () => {
  const model = (field: string, column = '') => `
fields: [{ name: Price, type: Number, translations: [${field}] }]
lists:
  - { url: Lists/A, siteFields: [Price] }
  - { url: Lists/B, siteFields: [{ name: Price, translations: [${column}] }] }
webs: [{ url: w, lists: [{ url: Lists/C, siteFields: [Price] }] }]`;

  const inGerman = (site: TestSite) =>
    Promise.all(
      [site.list('Lists/A'), site.list('Lists/B'), webAt(site, 'w').lists.getByTitle('C')].map(
        ({ fields }) =>
          SPQueryable(
            fields.getByInternalNameOrTitle('Price'),
            "TitleResource/GetValueForUICulture('de-DE')",
          )(),
      ),
    );

  test("reach a field's existing copies in every web, but not one with its own", async () => {
    const site = newSite();
    await site.deploy(model(''));
    const translated = model('{ language: de, title: Preis }', '{ language: de, title: Kosten }');
    await site.deploy(translated, next);
    expect(await inGerman(site)).toEqual(['Preis', 'Kosten', 'Preis']);
    expect((await site.plan(translated, next)).changes).toEqual([]);

    await site.deploy(model(''), { version: '3.0.0' });
    expect(await inGerman(site)).toEqual(['Price', 'Price', 'Price']);
  });
});

test('a language is taken away on request, and comes back on rollback', async () => {
  const site = newSite();
  await connect(site.simulator, site.name).rest('POST', 'web/AddSupportedUILanguage(1036)');
  await site.deploy('lists: []');
  await site.deploy('languages: [{ language: fr, remove: true }]', next);
  expect(site.snapshot().parts.uiLanguages).toBeUndefined();
  await site.rollback();
  expect(site.snapshot().parts.uiLanguages).toEqual([1036]);
});

test('the title token gives the title that the model sets', async () => {
  const site = newSite();
  const model =
    'webSettings: { title: New }\nlists: [{ url: Lists/A, description: { $token: siteTitle } }]';
  await site.deploy(model);
  expect((await site.list('Lists/A')()).Description).toBe('New');
});

test('additions to the search schema wait for consent, and what people added stays', async () => {
  const site = newSite();
  await searchCall(connect(site.simulator, site.name), 'Import', searchXml({ Theirs: 'x' }));
  const xml = `<?xml version="1.0"?>${searchXml({ Ours: 'y' }, ['Alias'])}`;
  const model = `searchConfigurations: [{ level: SiteCollection, xml: '${xml}' }]`;
  const entries = () => Object.keys(site.snapshot().parts.searchConfiguration!);

  expect(labels((await site.deploy(model)).kept)).toEqual(['searchConfiguration SiteCollection']);
  expect(entries()).toEqual(['site Sources Theirs', 'site Sources Ours']);

  const options = { ...next, allowDataLoss: true };
  expect((await site.plan(model, options)).changes).toMatchObject([{ irreversible: true }]);
  await site.deploy(model, options);
  expect(entries()).toContain('site Aliases Alias');
});
