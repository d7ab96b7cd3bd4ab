import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { scratchFolder } from '../storage/fixtures.ts';
import { startFeed } from '../support/feed.ts';
import { fileAsMetaPack, metaPackBytes, pnpList, spmeta2List } from '../support/metapack.ts';
import { cli, cliJson } from '../support/programs.ts';
import { packageOf, TestSite, useSites, writeFiles } from '../support/sites.ts';
import { useStack } from '../support/stack.ts';

const newSite = useSites();
const running = useStack();

const core = { id: 'Core', version: '1.0.0.0', models: [{ content: spmeta2List('Clients') }] };
const news = {
  id: 'News',
  version: '1.0.0',
  provider: 'MetaPack.SharePointPnP',
  dependencies: { Core: '1.0' },
  models: [{ content: pnpList('News') }],
};

/** A package of ours, whose list has the version and a parameter in its description. */
async function intranet(version: string, dependencies = '{}') {
  const model = `lists:
  - { url: Lists/Notes, title: Notes, description: { $concat: ["${version} ", { $param: team }] } }`;
  const manifest = `dependencies: ${dependencies}\nparameters: { team: { type: string, default: IT } }`;
  return (await packageOf(model, { id: 'Intranet', version, manifest })).bytes;
}

const described = async (site: TestSite) => (await site.list('Lists/Notes')()).Description;

test.each(['v2', 'v3'] as const)('pushes to a %s feed, and installs from it', async (protocol) => {
  const [site, folder] = [newSite(), await scratchFolder()];
  const feed = await startFeed({ signIn: 'ci:token-1', apiKey: 'key-1' });
  const entry = { source: feed.origin, username: 'ci', password: 'token-1' };
  const env = { SITEWRIGHT_FEEDS: JSON.stringify([entry]) };
  const source = ['--source', feed[protocol]];
  feed.add(metaPackBytes(core));
  feed.add(await intranet('1.0.0', '{ news: "[1.0,2.0)" }'));
  await writeFiles(folder, { 'news.nupkg': metaPackBytes(news) });

  const pushing = ['push', '--package', 'news.nupkg', '--apikey', 'key-1', ...source];
  expect(await cli(folder, pushing, env)).toMatchObject({
    code: 0,
    stdout: `Pushed News 1.0.0 to ${feed[protocol]}.\n`,
  });
  const old = ['--spversion', 'O365', '--spapi', 'csom', '--spedition', 'foundation'];
  const installing = ['install', '--id', 'intranet', '--url', site.url, ...source, ...old];
  const { json } = await cliJson(folder, [...installing, '--toolid', 'MetaPack.SPMeta2'], env);
  expect(json).toMatchObject({ status: 'succeeded', package: 'Intranet', version: '1.0.0' });
  expect(json.changes.map(({ key }: { key: string }) => key)).toEqual(
    expect.arrayContaining(['Lists/Clients', 'Lists/News', 'Lists/Notes']),
  );
  expect((await cli(folder, ['list', '--url', site.url])).stdout).toBe(
    'Core 1.0.0.0\nIntranet 1.0.0\nNews 1.0.0\n',
  );
});

test('install and update choose their versions, and keep the parameters', async () => {
  const [site, folder] = [newSite(), await scratchFolder()];
  for (const version of ['1.9.0', '1.10.0', '2.0.0-beta1']) {
    await writeFiles(folder, { [`Intranet.${version}.nupkg`]: await intranet(version) });
  }
  const run = (verb: string, ...args: string[]) =>
    cli(folder, [verb, '--id', 'Intranet', '--url', site.url, ...args], {
      'MetaPack.NuGet.Galleries': folder,
    });

  await run('install', '--version', '1.9', '--param', 'team=HR');
  expect(await described(site)).toBe('1.9.0 HR');
  expect(await run('update', '--quiet', '--logfile', 'logs/run.log')).toEqual({
    code: 0,
    stdout: '',
    stderr: '',
  });
  expect(await described(site)).toBe('1.10.0 HR');
  expect(await readFile(join(folder, 'logs/run.log'), 'utf8')).toContain(
    'Deployed Intranet 1.10.0',
  );

  const sent = site.requests.length;
  expect((await run('install')).stdout).toContain('Intranet 1.10.0 is already installed');
  expect((await run('update', '--version', '1.9', '--force')).code).toBe(0);
  expect(await run('install', '--version', '1.9')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('rollback --id Intranet --to 1.9.0'),
  });
  expect(site.requests.slice(sent).filter(({ writes }) => writes)).toEqual([]);

  await site.list('Lists/Notes').update({ Description: 'Edited' });
  await run('install', '--force');
  expect(await described(site)).toBe('1.10.0 HR');
  const { stdout } = await run('update', '--prerelease', '--output', 'json');
  expect(JSON.parse(stdout)).toMatchObject({ status: 'succeeded', version: '2.0.0-beta1' });
});

test('what MetaPack has installed is listed, left alone, respected and taken over', async () => {
  const [site, folder] = [newSite(), await scratchFolder()];
  for (const version of ['1.10', '1.9']) await fileAsMetaPack(site, { ...core, version });
  await fileAsMetaPack(site, { ...news, dependencies: { Core: '[1.0,2.0)' } });
  await writeFiles(folder, {
    'Intranet.1.0.0.nupkg': await intranet('1.0.0', '{ Core: "1.10" }'),
    'News.1.0.0.nupkg': metaPackBytes(news),
    'Core.1.11.nupkg': metaPackBytes({ ...core, version: '1.11' }),
    'Core.2.0.nupkg': metaPackBytes({ ...core, version: '2.0' }),
  });
  const run = async (...args: string[]) =>
    (await cliJson(folder, [...args, '--source', '.', '--url', site.url])).json;

  expect(await run('install', '--id', 'News')).toMatchObject({ id: null, status: 'succeeded' });
  expect((await run('install', '--id', 'Intranet')).changes).toMatchObject([
    { key: 'Lists/Notes' },
  ]);
  expect((await run('update', '--id', 'Core')).error.message).toContain(
    'News 1.0.0 -> Core [1.0,2.0)',
  );
  expect((await run('update', '--id', 'Core', '--version', '[1,2)')).status).toBe('succeeded');
  expect((await cliJson(folder, ['list', '--url', site.url])).json.packages).toMatchObject([
    { id: 'Core', version: '1.11', installedBy: 'Sitewright' },
    { id: 'Intranet', version: '1.0.0', installedBy: 'Sitewright' },
    { id: 'News', version: '1.0.0', installedBy: 'MetaPack' },
  ]);
});

test("a package of ours that has no record is not taken for MetaPack's", async () => {
  const site = newSite();
  await site.deploy('lists: [{ url: Lists/Notes, title: Notes }]');
  await site.list('metapack-gallery').rootFolder.files.getByUrl('test.sitewright.json').delete();
  const { json } = await cliJson(await scratchFolder(), ['list', '--url', site.url]);
  expect(json.packages).toEqual([]);
});

test("the function app installs MetaPack's packages from the blob container", async () => {
  const { connectionString, simulator } = running.stack;
  const folder = await scratchFolder();
  const site = new TestSite(simulator, folder);
  await writeFiles(folder, {
    'Core.1.0.0.0.nupkg': metaPackBytes(core),
    'news.nupkg': metaPackBytes(news),
  });
  const pushed = await cliJson(folder, [
    'push',
    '--package',
    'news.nupkg',
    '--source',
    connectionString,
  ]);
  expect(pushed.json).toEqual({
    id: 'News',
    version: '1.0.0',
    source: 'the storage account',
    created: true,
  });

  const where = ['--source', '.', '--url', site.url, '--storage', connectionString];
  const { json } = await cliJson(folder, ['install', '--id', 'News', ...where]);
  expect(json).toMatchObject({ status: 'succeeded' });
  expect((await site.list('Lists/Clients')()).Title).toBe('Clients');
  expect((await site.list('Lists/News')()).Title).toBe('News');
});

test.each([
  [['--username', 'ann', '--userpassword', 'hunter2'], 'SITEWRIGHT_CERTIFICATE_PATH'],
  [['--spapi', 'SSOM', '--spversion', 'sp2013'], /Use --spapi CSOM.*\n.*Use --spversion o365/],
  [['--toolid', 'Contoso.Own'], 'registerFormat'],
  [[], 'Say which gallery with --source'],
])('install with %j says what to use, and asks the site nothing', async (flags, advice) => {
  const site = newSite();
  const args = ['install', '--id', 'Core', '--url', site.url, ...flags];
  const { code, stdout, stderr } = await cli(await scratchFolder(), args);
  expect(code).toBe(2);
  expect(stderr).toMatch(advice);
  expect(stdout + stderr).not.toContain('hunter2');
  expect(site.requests).toEqual([]);
});

test('list writes nothing to a site that has no packages', async () => {
  const site = newSite();
  expect(await cli(await scratchFolder(), ['list', '--url', site.url])).toMatchObject({
    code: 0,
    stdout: '',
  });
  expect(site.requests.filter(({ writes }) => writes)).toEqual([]);
});

test('version prints what --version does', async () => {
  const folder = await scratchFolder();
  for (const word of ['version', '--version']) {
    expect((await cli(folder, [word])).stdout).toBe(`${manifest.version}\n`);
  }
});
