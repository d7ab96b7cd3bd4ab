import { expect, test } from 'vitest';
import { cli, cliJson, solutionFolder } from '../support/programs.ts';
import { useSites } from '../support/sites.ts';

const newSite = useSites();

test('drift compares a site with every package on it, and needs no solution', async () => {
  const site = newSite();
  const folder = await solutionFolder('not a model');
  const drift = (...flags: string[]) => cliJson(folder, ['drift', '--site', site.url, ...flags]);
  expect(await drift()).toMatchObject({ code: 1, json: { error: { code: 'not-installed' } } });

  const manifest = 'parameters: { title: { type: string } }';
  await site.deploy('lists: [{ url: Lists/A, title: { $param: title } }]', {
    manifest,
    parameters: [{ title: 'Given' }],
  });
  await site.deploy('lists: [{ url: Lists/B }]', { id: 'Other' });
  expect(await drift('--exit-code')).toMatchObject({ code: 0, json: { changes: [] } });

  await site.list('Lists/A').update({ Title: 'Changed' });
  await site.list('Lists/B').recycle();
  const before = site.snapshot();
  expect(await drift('--exit-code')).toMatchObject({
    code: 3,
    json: {
      changes: [
        { package: 'Other', action: 'create', key: 'Lists/B' },
        {
          package: 'Test',
          action: 'update',
          before: { Title: 'Changed' },
          after: { Title: 'Given' },
        },
      ],
    },
  });
  expect(await drift('--id', 'other')).toMatchObject({
    code: 0,
    json: { changes: [{ key: 'Lists/B' }] },
  });
  expect(site.snapshot()).toEqual(before);
});

test('a plan is a diff, coloured on request, that shows where long values differ', async () => {
  const site = newSite();
  const model = (word: string) =>
    `lists: [{ url: Lists/A, description: ${'x'.repeat(300)} ${word} }]`;
  await site.deploy(model('old'));
  const plan = async (env = {}) =>
    (await cli(await solutionFolder(model('new')), ['plan', '--site', site.url], env)).stdout;
  expect(await plan()).toMatch(
    /^! list Lists\/A\n- +Description: …x+ old"\n\+ +Description: …x+ new"\n1 change to make/,
  );
  expect(await plan({ FORCE_COLOR: '1' })).toContain(
    '\u001B[33m! list Lists/A\u001B[39m\n\u001B[31m- ',
  );
});
