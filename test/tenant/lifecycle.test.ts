import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, type TestContext } from 'vitest';
import { runDirectly } from '../../src/pipeline/direct.ts';
import { type Mask, permissionsIn } from '../../src/sharepoint/security/masks.ts';
import type { Case } from '../lifecycle/case.ts';
import { cases } from '../lifecycle/cases.ts';
import { createUpdateAndRemove, releasesOf, rollBackReleases } from '../lifecycle/trips.ts';
import { hasUsers, RealSite, signInFetch, Unavailable, withUsers } from './real-site.ts';

const state = await mkdtemp(join(tmpdir(), 'sitewright-tenant-'));
let allowsScripts = false;

beforeAll(async () => {
  signInFetch();
  const { web } = new RealSite(state, false);
  const read = await web.select('EffectiveBasePermissions')<{ EffectiveBasePermissions: Mask }>();
  allowsScripts = permissionsIn(read.EffectiveBasePermissions).includes('AddAndCustomizePages');
});
afterAll(() => rm(state, { recursive: true }));

/** All cases share the one site, so each is a package of its own and is uninstalled afterwards. */
async function tripFor(life: Case, context: TestContext) {
  const site = new RealSite(state, allowsScripts);
  const [created, updated] = [life.created, life.updated].map(withUsers);
  context.skip(!hasUsers && created.includes('@example.com'), 'set SITEWRIGHT_TEST_USERS');
  context.skip(
    created.includes('hooks.example'),
    'SharePoint would call the webhook, which is made up',
  );
  try {
    await life.setUp?.(site);
    await life.read(site);
  } catch (thrown) {
    if (thrown instanceof Unavailable) context.skip(thrown.message);
    throw thrown;
  }

  const packageId = `Sitewright.Lifecycle${cases.indexOf(life)}`;
  const packages = await releasesOf({ ...life, created, updated }, packageId);
  await site.deploy(packages.empty);
  context.onTestFinished(async () => {
    const request = { site: site.url, packageId, allowDataLoss: true };
    const { error } = await runDirectly({ operation: 'uninstall', ...request }, site.worker);
    expect(error).toBeUndefined();
  }, 600_000);
  return {
    life,
    packages,
    site,
    see: () => life.read(site),
    redeploy: async (item: typeof packages.empty) =>
      expect((await site.deploy(item)).changes).toEqual([]),
  };
}

describe.each(cases)('$name', { timeout: 1_800_000 }, (life) => {
  // First, because a rollback restores settings that a removal leaves as they are.
  test('are rolled back, release by release', async (context) =>
    rollBackReleases(await tripFor(life, context)));

  test('are created, updated, brought back from drift and removed', async (context) =>
    createUpdateAndRemove(await tripFor(life, context)));
});
