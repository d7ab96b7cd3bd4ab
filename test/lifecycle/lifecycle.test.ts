import { beforeAll, describe, expect, test } from 'vitest';
import { kinds } from '../../src/model/kinds.ts';
import type { Package } from '../../src/packaging/package.ts';
import type { Fault } from '../../src/simulator/simulator.ts';
import { expectSame, type TestSite, useSites } from '../support/sites.ts';
import { cases } from './cases.ts';
import {
  createUpdateAndRemove,
  type Releases,
  releasesOf,
  rollBackReleases,
  type Trip,
} from './trips.ts';

const newSite = useSites();

test('every kind has a case', () => {
  const covered = new Set(cases.flatMap((each) => each.kinds));
  expect(kinds.map(({ name }) => name).filter((name) => !covered.has(name))).toEqual([]);
});

describe.each(cases)('$name', { timeout: 300_000 }, (life) => {
  let packages: Releases;
  const options = { allowDataLoss: life.isShared };

  beforeAll(async () => {
    packages = await releasesOf(life);
  });

  async function siteWith(...installed: Package[]) {
    const site = newSite();
    await life.setUp?.(site);
    for (const item of [packages.empty, ...installed]) await site.deploy(item);
    return site;
  }

  async function trip(): Promise<Trip> {
    const site = await siteWith();
    async function redeploy(item: Package) {
      const requests = await site.watch(() => site.deploy(item));
      expect(requests.filter(({ writes }) => writes)).toEqual([]);
    }
    return { life, packages, site, see: () => site.visible(), redeploy };
  }

  test('are created, updated, brought back from drift and removed', async () =>
    createUpdateAndRemove(await trip()));

  test('are rolled back, release by release', async () => rollBackReleases(await trip()));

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
