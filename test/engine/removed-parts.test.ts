import { expect, test } from 'vitest';
import { useSites } from '../support/sites.ts';

const newSite = useSites();

test('a rollback does not bring back a link of a content type that has since been dropped', async () => {
  const site = newSite();
  await site.deploy('lists: []', { version: '1.0.0' });
  const fresh = site.visible();
  const models = [
    'contentTypes: [{ name: Caller, fields: [Company] }]',
    'contentTypes: [{ name: Caller, fields: [Company, { name: Title, remove: true }] }]',
    'lists: []',
  ];
  for (const [at, model] of models.entries()) await site.deploy(model, { version: `2.${at}.0` });
  expect((await site.rollback({ to: '1.0.0' })).error).toBeUndefined();
  expect(site.visible()).toEqual(fresh);
});
