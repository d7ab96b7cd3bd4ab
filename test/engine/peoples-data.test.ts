import { describe, expect, test } from 'vitest';
import { failing, labels, type TestSite, useSites } from '../support/sites.ts';

const newSite = useSites();

const columnsOf = async (site: TestSite, list: string) =>
  (await site.list(list).fields.filter('CanBeDeleted eq true')()).map(
    ({ InternalName }) => InternalName,
  );

describe('when the model drops a column', () => {
  test.each([
    ['type: Text', { Filled: 'x' }],
    ['type: Note', { Filled: 'x' }],
    ['type: Number', { Filled: 0 }],
    ['type: Boolean', { Filled: false }],
    ['type: MultiChoice, choices: [A]', { Filled: ['A'] }],
    ['type: URL', { Filled: { Url: 'https://example.com', Description: 'x' } }],
    ['type: Lookup, list: Lists/A', { FilledId: 1 }],
    ['type: Lookup, list: Lists/A, multiple: true', { FilledId: [1] }],
  ])('(%s), it stays if it has a value and goes if not', async (type, value) => {
    const site = newSite();
    await site.deploy(
      `lists: [{ url: Lists/A, fields: [{ name: Filled, ${type} }, { name: Empty, ${type} }] }]`,
    );
    await site.list('Lists/A').items.add({ Title: 'one' });
    await site.list('Lists/A').items.add({ Title: 'two', ...value });

    const { changes, kept } = await site.deploy('lists: [{ url: Lists/A }]');
    expect(labels(changes)).toEqual(['remove listField Lists/A/Empty']);
    expect(kept).toEqual([
      { kind: 'listField', key: 'Lists/A/Filled', reason: 'items have values in it' },
    ]);
    expect(await columnsOf(site, 'Lists/A')).toEqual(['Filled']);
  });

  test('it goes with --allow-data-loss, in a later deployment too, and the plan warns', async () => {
    const site = newSite();
    await site.deploy('lists: [{ url: Lists/A, fields: [{ name: Filled, type: Text }] }]');
    await site.list('Lists/A').items.add({ Title: 'one', Filled: 'x' });
    const without = 'lists: [{ url: Lists/A }]';
    await site.deploy(without);
    expect(await site.plan(without)).toMatchObject({
      changes: [],
      kept: [{ key: 'Lists/A/Filled' }],
    });
    expect((await site.plan(without, { allowDataLoss: true })).changes).toMatchObject([
      { action: 'remove', irreversible: true },
    ]);
    await site.deploy(without, { allowDataLoss: true });
    expect(await columnsOf(site, 'Lists/A')).toEqual([]);
  });

  test('it stays if someone fills it in while the deployment runs', async () => {
    const site = newSite();
    await site.deploy('lists: [{ url: Lists/A, fields: [{ name: Late, type: Text }] }]');
    let entered = false;
    const { kept } = await site.withFaults(
      async ({ writes }) => {
        if (writes && !entered) await site.list('Lists/A').items.add({ Title: 'one', Late: 'x' });
        entered ||= writes;
        return undefined;
      },
      () => site.deploy('lists: [{ url: Lists/A }]'),
    );
    expect(labels(kept)).toEqual(['listField Lists/A/Late']);
  });

  test('it stays while a view that someone made shows it', async () => {
    const site = newSite();
    await site.deploy('lists: [{ url: Lists/A, fields: [{ name: Shown, type: Text }] }]');
    await site
      .list('Lists/A')
      .views.add('Theirs', false, { ViewQuery: '<OrderBy><FieldRef Name="Shown" /></OrderBy>' });
    expect((await site.deploy('lists: [{ url: Lists/A }]')).kept).toMatchObject([
      { reason: 'the view Theirs uses it' },
    ]);
  });
});

const whole = `
fields: [{ name: Code, type: Text }, { name: Unused, type: Text }]
contentTypes: [{ name: Case, fields: [Code] }]
lists:
  - url: Lists/Cases
    contentTypes: [Case]
    fields: [{ name: Kind1, type: Lookup, list: Lists/Kinds }]
    views: [{ title: Mine, fields: [Code] }]
  - { url: Lists/Kinds }
  - { url: Lists/Empty }`;

test('a dropped list with items stays whole, with all that it needs', async () => {
  const site = newSite();
  await site.deploy(whole);
  await site.list('Lists/Cases').items.add({ Title: 'one' });
  const before = site.visible().lists['Lists/Cases'];

  const planned = await site.plan('lists: []');
  const { changes, kept } = await site.deploy('lists: []');
  expect(labels(changes).toSorted()).toEqual(['remove field Unused', 'remove list Lists/Empty']);
  expect(labels(kept).toSorted()).toEqual([
    'contentType Case',
    'field Code',
    'list Lists/Cases',
    'list Lists/Kinds',
  ]);
  expect([planned.changes, planned.kept]).toEqual([changes, kept]);
  expect(site.visible().lists['Lists/Cases']).toEqual(before);
  expect((await site.web.recycleBin()).map(({ Title }) => Title)).toEqual(['Empty']);
});

test('dropping everything leaves an unused site as it was', async () => {
  const site = newSite();
  const before = site.visible();
  await site.deploy(whole);
  expect((await site.deploy('lists: []')).kept).toEqual([]);
  expect(site.visible()).toEqual(before);
});

test('what the package did not create is never removed', async () => {
  const site = newSite();
  await site.web.lists.add('Theirs');
  await site.list('Lists/Theirs').fields.addText('Older');
  await site.deploy(
    'lists: [{ url: Lists/Theirs, fields: [{ name: Older, type: Text, title: Renamed }, { name: Newer, type: Text }] }]',
  );
  expect(labels((await site.deploy('lists: []')).changes)).toEqual([
    'remove listField Lists/Theirs/Newer',
  ]);
  expect(await columnsOf(site, 'Lists/Theirs')).toEqual(['Older']);
});

test('what someone makes in place of a removed object is theirs', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/A }]');
  await site.deploy('lists: []');
  await site.web.lists.add('A');
  expect((await site.plan('lists: []')).changes).toEqual([]);
});

test('what another package relies on stays', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/Shared }]');
  await site.deploy('lists: [{ url: Lists/Shared, host: true }]', { id: 'Other' });
  expect((await site.deploy('lists: []')).changes).toEqual([]);
});

test('a setting that would discard versions is held back', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/A, majorVersionLimit: 100 }]');
  await site.list('Lists/A').items.add({ Title: 'one' });
  const lower = 'lists: [{ url: Lists/A, majorVersionLimit: 5, description: New }]';
  expect((await site.deploy(lower)).kept).toMatchObject([
    { reason: expect.stringContaining('discard versions') },
  ]);
  expect(await site.list('Lists/A')()).toMatchObject({
    MajorVersionLimit: 100,
    Description: 'New',
  });
  await site.deploy(lower, { allowDataLoss: true });
  expect(await site.list('Lists/A')()).toMatchObject({ MajorVersionLimit: 5 });
});

test('an item that someone edits after the plan was made is not overwritten', async () => {
  const site = newSite();
  const model = (note: string, description: string) =>
    `lists: [{ url: Lists/A, description: ${description}, fields: [{ name: Note1, type: Text }], items: [{ values: { Title: One, Note1: ${note} } }] }]`;
  await site.deploy(model('First', 'One'));
  const item = site.list('Lists/A').items.getById(1);
  const { kept } = await site.withFaults(
    async (request) => {
      if (failing(/"Description":"Two"/)(request)) await item.update({ Note1: 'Mine' });
      return undefined;
    },
    () => site.deploy(model('Second', 'Two')),
  );
  expect(labels(kept)).toEqual(['item Lists/A/One']);
  expect((await item()).Note1).toBe('Mine');
});

describe('undo', () => {
  const model = (title: string) =>
    `lists: [{ url: Lists/A, title: ${title}, description: ${title}, views: [{ title: ${title} }] }]`;
  const failViewAfter = (meanwhile: () => Promise<unknown>) => async (request: any) => {
    const fault = failing(/views\/add/)(request);
    if (fault) await meanwhile();
    return fault;
  };

  test('keeps a new list that has gained an item', async () => {
    const site = newSite();
    const result = await site.withFaults(
      failViewAfter(() => site.list('Lists/A').items.add({ Title: 'quick' })),
      () => site.attempt(model('One')),
    );
    expect(result).toMatchObject({
      status: 'rolled-back',
      kept: [{ key: 'Lists/A', reason: 'it holds 1 item' }],
    });
    expect(await site.list('Lists/A').items()).toHaveLength(1);
  });

  test('leaves a value that someone else has changed, and says so', async () => {
    const site = newSite();
    await site.deploy(model('One'));
    const result = await site.withFaults(
      failViewAfter(() => site.list('Lists/A').update({ Title: 'Theirs' })),
      () => site.attempt(model('Two')),
    );
    expect(result.kept).toEqual([
      { kind: 'list', key: 'Lists/A', reason: 'someone else has changed Title since' },
    ]);
    expect(await site.list('Lists/A')()).toMatchObject({ Title: 'Theirs', Description: 'One' });
  });

  test('goes on past a step that fails, and the next deployment finishes it', async () => {
    const site = newSite();
    const before = site.visible();
    const result = await site.withFaults(failing(/views\/add|\/recycle/), () =>
      site.attempt(`fields: [{ name: Code, type: Text }]\n${model('One')}`),
    );
    expect(result.status).toBe('needs-attention');
    expect(labels(result.remaining)).toEqual(['list Lists/A']);
    expect(await site.web.fields.filter("InternalName eq 'Code'")()).toEqual([]);

    await site.deploy('lists: []');
    expect(site.visible()).toEqual(before);
  });

  test('owns up to content that it cannot bring back', async () => {
    const site = newSite();
    await site.deploy('lists: [{ url: Lists/A, fields: [{ name: Filled, type: Text }] }]');
    await site.list('Lists/A').items.add({ Title: 'one', Filled: 'x' });
    const result = await site.withFaults(failing(/test\.sitewright\.json/), () =>
      site.attempt('lists: [{ url: Lists/A }]', { allowDataLoss: true }),
    );
    expect(result).toMatchObject({
      status: 'needs-attention',
      remaining: [{ key: 'Lists/A/Filled' }],
    });
  });
});
