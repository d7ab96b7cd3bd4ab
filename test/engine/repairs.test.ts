import { expect, test } from 'vitest';
import { failing, useSites } from '../support/sites.ts';

const newSite = useSites();

const schema = (parent: string, child: string) =>
  `fields: [{ name: A, type: Text }, { name: B, type: Text }, { name: C, type: Text }, { name: D, type: Text }],
   contentTypes: [{ name: Parent, fields: [${parent}] }, { name: Child, parent: Parent, fields: [${child}] }],
   lists: [{ url: Lists/L, contentTypes: [Child] }]`;

test.each([
  ['the site', (text: string) => `{ ${text} }`],
  ['a sub web', (text: string) => `{ webs: [{ url: sub, title: Sub, ${text} }] }`],
])(
  'a link that moves from a parent to its child keeps its place in %s',
  async (_where, modelOf) => {
    const site = newSite();
    await site.deploy(modelOf(schema('A, D', 'B, C')));
    const before = site.snapshot();
    const next = modelOf(schema('', 'B, A, C'));

    const failed = await site.withFaults(failing(/\.sitewright\.json/), () => site.attempt(next));
    expect(failed.status).toBe('rolled-back');
    expect(site.snapshot()).toEqual(before);

    await site.deploy(next);
    expect((await site.plan(next)).changes).toEqual([]);
  },
);
