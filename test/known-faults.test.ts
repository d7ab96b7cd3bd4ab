// Faults that users of other tools report. Those of single areas stand with their area's tests.
import { expect, test } from 'vitest';
import { failing, labels, packageOf, useSites } from './support/sites.ts';

const newSite = useSites();

const template = (
  parameters: string,
  body: string,
) => `<pnp:Provisioning xmlns:pnp="http://schemas.dev.office.com/PnP/2022/09/ProvisioningSchema">
  <pnp:Preferences><pnp:Parameters>${parameters}</pnp:Parameters></pnp:Preferences>
  <pnp:Templates ID="C"><pnp:ProvisioningTemplate ID="T">${body}</pnp:ProvisioningTemplate></pnp:Templates>
</pnp:Provisioning>`;

test('known fault: a field that the site has under another id keeps its rows', async () => {
  const site = newSite();
  await site.web.lists.add('Work');
  await site.list('Lists/Work').fields.addNumber('TotalTasks');
  await site.list('Lists/Work').items.add({ Title: 'one', TotalTasks: 7 });
  const model = (id: string) =>
    `lists: [{ url: Lists/Work, fields: [{ name: TotalTasks, type: Number, title: Tasks, ${id} }, { name: Extra, type: Text }] }]`;

  const before = site.snapshot();
  expect((await site.attempt(model('id: 11111111-2222-4333-8444-555555555555'))).error?.code).toBe(
    'site-clash',
  );
  expect(site.snapshot()).toEqual(before);
  expect(labels((await site.deploy(model(''))).changes)).toEqual([
    'update listField Lists/Work/TotalTasks',
    'create listField Lists/Work/Extra',
  ]);
  expect(await site.list('Lists/Work').items()).toMatchObject([{ TotalTasks: 7 }]);
});

test('known fault: two fields with one id are refused offline, and both are named', async () => {
  const id = 'id: 11111111-2222-4333-8444-555555555555';
  const model = `fields: [{ name: One, type: Text, ${id} }, { name: Two, type: Text, ${id} }]`;
  await expect(packageOf(model)).rejects.toThrow(/"Two" has the same id.*"One"/);
});

test('known fault: after one error midway the end state is defined, and going on can be chosen', async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/Old }]');
  const before = site.visible();
  const model =
    'lists:\n- { url: Lists/A }\n- { url: Lists/B, views: [{ title: V }] }\n- { url: Lists/C, views: [{ title: V }] }';
  const attempt = (continueOnError: boolean) =>
    site.withFaults(failing(/Lists\/Add.*Lists\/B/), () =>
      site.attempt(model, { version: '2.0.0', continueOnError }),
    );

  expect(await attempt(false)).toMatchObject({
    status: 'rolled-back',
    error: { object: 'list Lists/B', line: 3 },
  });
  expect(site.visible()).toEqual(before);

  const { status, changes, diagnostics } = await attempt(true);
  expect([status, labels(changes)]).toEqual([
    'failed',
    ['create list Lists/A', 'create list Lists/C', 'create view Lists/C/V'],
  ]);
  expect(diagnostics.map(({ message }) => message.split('. ')[0])).toEqual([
    'Could not create list Lists/B',
    'Could not create view Lists/B/V',
  ]);
  expect(labels((await site.plan(model, { version: '2.0.0' })).changes)).toEqual([
    'create list Lists/B',
    'create view Lists/B/V',
    'remove list Lists/Old',
  ]);

  await site.rollback();
  expect(site.visible()).toEqual(before);
});

test('known fault: a parameter in a list URL is filled in', async () => {
  const site = newSite();
  await site.deploy(
    template(
      '<pnp:Parameter Key="ListPrefix">prefix_</pnp:Parameter>',
      '<pnp:Lists><pnp:ListInstance Title="{parameter:ListPrefix}" Url="{parameter:ListPrefix}" TemplateType="100" /></pnp:Lists>',
    ),
  );
  expect((await site.list('prefix_')()).Title).toBe('prefix_');
});

test("known fault: a list's field with a Russian title keeps its internal name", async () => {
  const site = newSite();
  await site.deploy(
    'lists: [{ url: Lists/A, fields: [{ name: weight, type: Text, title: Значимость }] }]',
  );
  expect((await site.list('Lists/A').fields.getByTitle('Значимость')()).InternalName).toBe(
    'weight',
  );
});

test('known fault: a localised formula is flagged with its field, and the English one applies', async () => {
  const model = (formula: string) =>
    `fields: [{ name: EmDate, type: DateTime }, { name: Maand, type: Calculated, formula: "${formula}" }]`;
  await expect(packageOf(model('=TEKST(MAAND(EmDate);0)'))).rejects.toThrow(
    /"Maand".*localised-formula/,
  );
  const site = newSite();
  await site.deploy(`${model('=TEXT(MONTH(EmDate),0)')}\nregionalSettings: { locale: 1043 }`);
  expect((await site.web.fields.getByInternalNameOrTitle('Maand')()).TypeAsString).toBe(
    'Calculated',
  );
});

test("known fault: an upload that fails in passing is retried, and one that fails for good shows the server's words", async () => {
  const site = newSite();
  const upload = /files\/AddUsingPath/;
  const refusal = { type: 'error', status: 507, message: 'The site is over its quota.' } as const;
  const { error } = await site.withFaults(failing(upload, refusal), () =>
    site.attempt('lists: []'),
  );
  expect(error?.original).toMatchObject({ status: 507, message: refusal.message });

  let failures = 0;
  const once = failing(upload, {
    type: 'error',
    code: -2146232060,
    message: 'Exception from HRESULT: 0x80131904',
  });
  await site.withFaults(
    (request) => (once(request) && failures++ === 0 ? once(request) : undefined),
    () => site.deploy('lists: []'),
  );
  expect(site.log.join()).toContain("SharePoint's database failed. Trying again");
});
