import { expect } from 'vitest';
import { type Meta, packageOf, type TestSite } from '../../support/sites.ts';

/** Deploys, and sees that nothing is left to do. Gives the warnings. */
export async function settle(site: TestSite, xml: string, meta: Meta = {}) {
  const item = await packageOf(xml, meta);
  const { diagnostics } = await site.deploy(item);
  expect((await site.plan(item)).changes).toEqual([]);
  return diagnostics.map(({ message }) => message);
}
