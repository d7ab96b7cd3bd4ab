import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readContents } from '../../src/packaging/metapack/contents.ts';
import { readZip } from '../../src/packaging/zip.ts';
import { asContent, sha256Of } from '../../src/storage/content.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { cli, cliJson } from '../support/programs.ts';
import { packageAt, type TestSite, useSites } from '../support/sites.ts';
import { corpusPath } from './corpus.ts';
import { useRoundTrip } from './round-trip.ts';

const roundTrip = useRoundTrip();
const newSite = useSites();
const pathOf = (...name: string[]) => corpusPath('spmeta2', 'metapack', ...name);
const names = readdirSync(pathOf()).filter((name) => name.endsWith('.nupkg'));

const pairs = (options = {}) => Object.entries(options).map(([Name, Value]) => ({ Name, Value }));

test.each(names)('%s agrees with its expect file', async (name) => {
  const { metadata, models } = readContents(await readZip(asContent(readFileSync(pathOf(name)))));
  expect({
    id: metadata.id,
    version: metadata.version,
    dependencies: Object.entries(metadata.dependencies ?? {}).map(([Id, Version]) => ({
      Id,
      Version,
    })),
    options: pairs(metadata.options),
    modelsInDeployOrder: models.map(({ options, content }) => ({
      options: pairs(options),
      content: { length: content.length, sha256: sha256Of(content) },
    })),
  }).toEqual(JSON.parse(readFileSync(pathOf(name.replace(/nupkg$/, 'expect.json')), 'utf8')));
});

async function installDependencies(site: TestSite, name: string) {
  const { solution } = await packageAt(pathOf(name), { skipUnsupported: true });
  for (const id of Object.keys(solution.metadata.dependencies ?? {})) {
    await site.deploy(await packageAt(pathOf(names.find((it) => it.startsWith(`${id}.`)) ?? id)));
  }
}

test.each(names)('%s deploys, plans nothing the second time, and uninstalls', async (name) => {
  const row = await roundTrip(`metapack/${name}`, pathOf(name), {
    setUp: (site) => installDependencies(site, name),
    async check(site, { solution }) {
      const lists = solution.models.flatMap(({ children }) =>
        children.filter(({ kind }) => kind === 'list'),
      );
      expect(lists.length).toBeGreaterThan(0);
      for (const { definition } of lists) {
        expect((await site.list(definition.url as string)()).Title).toEqual(
          definition.title ?? expect.any(String),
        );
      }
    },
  });
  // Each of the PnP package's two templates has a classic home page.
  const classic = Array(name.includes('.PnP.') ? 2 : 0).fill(expect.stringContaining('wiki pages'));
  expect(row).toMatchObject({ refused: [], skipped: classic, kept: [] });
});

test('the command line installs a package and its dependency from the folder', async () => {
  const [site, folder] = [newSite(), await scratchFolder()];
  const args = ['install', '--id', 'Northwind.Shipping', '--source', pathOf(), '--url', site.url];
  expect((await cliJson(folder, args)).json).toMatchObject({ status: 'succeeded', skipped: [] });
  expect((await cli(folder, ['list', '--url', site.url])).stdout).toBe(
    'Northwind.Core 1.0.0\nNorthwind.Shipping 1.1.0.0\n',
  );
});
