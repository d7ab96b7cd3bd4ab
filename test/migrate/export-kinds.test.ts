import { expect, test } from 'vitest';
import { contentParts } from '../../src/sharepoint/export/survey.ts';
import { customisationCases } from '../lifecycle/cases/customisation.ts';
import { filesCases } from '../lifecycle/cases/files.ts';
import { itemsCases } from '../lifecycle/cases/items.ts';
import { pagesCases } from '../lifecycle/cases/pages.ts';
import { schemaCases } from '../lifecycle/cases/schema.ts';
import { securityCases } from '../lifecycle/cases/security.ts';
import { taxonomyCases } from '../lifecycle/cases/taxonomy.ts';
import { websCases } from '../lifecycle/cases/webs.ts';
import { packageOf, useSites } from '../support/sites.ts';
import { copyOf } from './exporting.ts';

const newSite = useSites();

const cases = [
  schemaCases,
  securityCases,
  customisationCases,
  taxonomyCases,
  itemsCases,
  filesCases,
  pagesCases,
  websCases,
].flat();

/** These read things in the order of their creation, which an export does not keep. */
const fromFirstModel = ['items', 'nested sub webs'];

test.each(cases)('$name come out of an export as they went in', async (life) => {
  const [model, expected] = fromFirstModel.includes(life.name)
    ? [life.created, life.expectCreated]
    : [life.updated, life.expectUpdated];
  const [source, copy] = [newSite(), newSite()];
  for (const site of [source, copy]) await life.setUp?.(site);
  await source.deploy(await packageOf(model, { files: life.files }));

  const { skipped } = await copyOf(source, copy, { content: contentParts });
  const hasHooks = life.kinds.includes('listWebhook');
  expect(skipped).toEqual(hasHooks ? [expect.stringMatching(/^the webhook .* a secret/)] : []);
  expect(await life.read(copy)).toEqual(
    hasHooks ? { ...(expected as object), hooks: [] } : expected,
  );
});
