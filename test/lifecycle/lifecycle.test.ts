import { beforeAll, describe, expect, test } from 'vitest';
import { kinds } from '../../src/model/kinds.ts';
import type { Package } from '../../src/packaging/package.ts';
import type { Fault } from '../../src/simulator/simulator.ts';
import { expectSame, packageOf, type TestSite, useSites } from '../support/sites.ts';
import { cases } from './cases.ts';

const newSite = useSites();

test('every kind has a case', () => {
  const covered = new Set(cases.flatMap((each) => each.kinds));
  expect(kinds.map(({ name }) => name).filter((name) => !covered.has(name))).toEqual([]);
});

describe.each(cases)('$name', { timeout: 300_000 }, (life) => {
  const packages = {} as Record<'empty' | 'created' | 'updated' | 'dropped', Package>;

  const options = { allowDataLoss: life.isShared };

  beforeAll(async () => {
    const { files } = life;
    packages.empty = await packageOf('lists: []', { version: '0.1.0' });
    packages.created = await packageOf(life.created, { files });
    packages.updated = await packageOf(life.updated, { files, version: '2.0.0' });
    packages.dropped = await packageOf('lists: []', { version: '3.0.0' });
  });

  async function siteWith(...installed: Package[]) {
    const site = newSite();
    await life.setUp?.(site);
    for (const item of [packages.empty, ...installed]) await site.deploy(item);
    return site;
  }

  async function expectSettled(site: TestSite, item: Package) {
    expect((await site.plan(item)).changes).toEqual([]);
    const requests = await site.watch(() => site.deploy(item));
    expect(requests.filter(({ writes }) => writes)).toEqual([]);
  }

  test('are created, updated, brought back from drift and removed', async () => {
    const site = await siteWith();
    const fresh = site.visible();

    await site.deploy(packages.created);
    expect(await life.read(site)).toEqual(life.expectCreated);
    await expectSettled(site, packages.created);

    await site.deploy(packages.updated, options);
    expect(await life.read(site)).toEqual(life.expectUpdated);
    await expectSettled(site, packages.updated);

    await life.drift(site);
    expect((await site.plan(packages.updated, { allowDataLoss: true })).changes).not.toEqual([]);
    await site.deploy(packages.updated, { allowDataLoss: true });
    expect(await life.read(site)).toEqual(life.expectUpdated);

    expect((await site.deploy(packages.dropped, options)).kept).toEqual([]);
    await expectSettled(site, packages.dropped);
    if (!life.leavesSettings) expectSame(site.visible(), fresh, 'after removal');
  });

  test('are rolled back, release by release', async () => {
    const site = await siteWith();
    const fresh = { seen: site.visible(), read: await life.read(site) };
    await site.deploy(packages.created);
    const created = site.visible();
    await site.deploy(packages.updated, options);

    expect(await site.rollback(options)).toMatchObject({ status: 'succeeded', kept: [] });
    expectSame(site.visible(), created, 'back at the first release');
    expect(await site.rollback(options)).toMatchObject({ status: 'succeeded', kept: [] });
    expectSame(site.visible(), fresh.seen, 'back at the empty release');
    expect(await life.read(site)).toEqual(fresh.read);
  });

  /** Runs `work` with a fault at its nth write request. Undefined if it has no such request. */
  async function withFaultAt<T>(site: TestSite, nth: number, fault: Fault, work: () => Promise<T>) {
    let writes = 0;
    const result = await site.withFaults(
      (request) => (request.writes && writes++ === nth ? fault : undefined),
      work,
    );
    return { result, met: writes > nth };
  }

  test('are undone after a failure at any write of a creation, an update or a removal', async () => {
    const site = await siteWith();
    for (const item of [packages.created, packages.updated, packages.dropped]) {
      const before = site.snapshot();
      for (let nth = 0; ; nth++) {
        const { result, met } = await withFaultAt(site, nth, { type: 'error' }, () =>
          site.attempt(item, options),
        );
        const where = `${item.fileName}, write ${nth}: ${JSON.stringify([result.error, result.remaining, result.kept])}`;
        expect(result.status, where).toMatch(met ? /^(failed|rolled-back)$/ : /^succeeded$/);
        if (!met) break;
        expectSame(site.snapshot(), before, where);
      }
    }
  });

  test('come out the same when the reply to every write is lost', async () => {
    const [calm, stormy] = [await siteWith(), await siteWith()];
    for (const item of [packages.created, packages.updated, packages.dropped]) {
      await calm.deploy(item, options);
      await stormy.withFaults(
        ({ writes }) => (writes ? { type: 'lose-reply' } : undefined),
        () => stormy.deploy(item, options),
      );
      expectSame(stormy.visible(), calm.visible(), item.fileName);
    }
  });
});
