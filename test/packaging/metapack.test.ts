import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { unpack } from '../../src/packaging/unpack.ts';
import { metaPackBytes, metaPackEntries, pnpList, spmeta2List } from '../support/metapack.ts';
import { useSites } from '../support/sites.ts';

const newSite = useSites();
const notes = { id: 'Notes', version: '1.0.0.0', models: [{ content: spmeta2List('Notes') }] };

test('models are read in numeric order, those without one first', async () => {
  const models = ['10', '9', undefined, '-5', '09'].map((order, index) => ({
    order,
    content: spmeta2List(`L${index}`),
  }));
  const { solution } = await unpack(metaPackBytes({ ...notes, models }));
  expect(solution.models.map(({ children }) => children[0].definition.title)).toEqual([
    'L3',
    'L2',
    'L1',
    'L4',
    'L0',
  ]);
});

test.each([
  ['SPMeta2 model', spmeta2List('Notes', 'First'), spmeta2List('Notes', 'Last')],
  ['PnP template', pnpList('Notes', ['First']), pnpList('Notes', ['Second', 'Last'])],
])('the last %s to declare a list has the last word', async (_, early, late) => {
  const models = [
    { order: '10', content: late },
    { order: '2', content: early },
  ];
  const site = newSite();
  await site.deploy(await unpack(metaPackBytes({ ...notes, models })));
  expect((await site.list('Lists/Notes')()).Title).toBe('Last');
});

test.each([
  ['MetaPack.SPMeta2', spmeta2List('Notes')],
  ['metapack.sharepointpnp', pnpList('Notes')],
  [null, spmeta2List('Notes')],
  [null, pnpList('Notes')],
])('a package for the provider %s deploys, and then plans nothing', async (provider, content) => {
  const item = await unpack(metaPackBytes({ ...notes, provider, models: [{ content }] }));
  const site = newSite();
  await site.deploy(item);
  expect((await site.list('Lists/Notes')()).Title).toBe('Notes');
  expect((await site.plan(item)).changes).toEqual([]);
});

test('a package may hold nothing but dependencies', async () => {
  const bundle = { id: 'All', version: '1.0', dependencies: { Notes: '1.0' }, models: [] };
  const { solution } = await unpack(metaPackBytes(bundle));
  expect(solution).toMatchObject({
    metadata: { company: 'Contoso', dependencies: { Notes: '1.0' } },
    models: [],
  });
});

const container = `ModelsContainer/${'0'.padStart(32, 'a')}.xml`;
const replacing = (name: string, text: string) =>
  zipSync({ ...metaPackEntries(notes), [name]: Buffer.from(text) });

test.each([
  ['unknown-provider', metaPackBytes({ ...notes, provider: 'Contoso.Own' }), '"Contoso.Own"'],
  [
    'damaged-package',
    metaPackBytes({ ...notes, models: [{ content: 'x', order: '1st' }] }),
    '"1st"',
  ],
  ['damaged-package', replacing(container, '<ModelContainerBase>'), 'malformed'],
  ['damaged-package', replacing(container, '<ModelContainerBase/>'), 'has no model'],
  ['damaged-package', replacing('Other.nuspec', '<package/>'), 'more than one nuspec'],
  ['bad-package-id', metaPackBytes({ ...notes, id: 'Two Words' }), 'Two Words'],
  [
    'invalid',
    metaPackBytes({ ...notes, models: [{ content: '<a>\n<b>' }] }),
    'Notes/model-1.xml:2',
  ],
])('%s is refused (%#)', async (code, bytes, message) => {
  await expect(unpack(bytes)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});
