import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256Of } from '../../src/storage/content.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { solutionFolder } from '../support/programs.ts';
import { writeFiles } from '../support/sites.ts';
import { commandsIn, errorsIn, onEachNode } from './runner.ts';

const model = 'lists: [{ url: Lists/Notes, title: Notes }]';

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

const badFields = (count: number, type = 'Txet') =>
  `fields:\n${lines(count, (index) => `  - { name: Field${index}, type: ${type} }`)}`;

const unsupported = (count: number) => `<pnp:ProvisioningTemplate ID="T"
  xmlns:pnp="http://schemas.dev.office.com/PnP/2022/09/ProvisioningSchema">
${lines(count, (index) => `<pnp:Unheard${index}${'x'.repeat(200)} Of="it" />`)}</pnp:ProvisioningTemplate>`;

onEachNode((run) => {
  test('validates by default, without credentials and without writing', async () => {
    const workspace = await solutionFolder(model);
    const result = await run(workspace);
    expect(result).toMatchObject({ exitCode: 0, annotations: [] });
    expect(result.outputs).toEqual({ 'package-id': 'Test', version: '1.0.0', prerelease: 'false' });
    expect(result.summary).toContain('Test 1.0.0 is valid.');
    expect((await readdir(workspace)).sort()).toEqual(['model.yml', 'sitewright.yml']);
  });

  test('packs without credentials, and can validate the package', async () => {
    const workspace = await solutionFolder(model);
    const { exitCode, outputs } = await run(workspace, { command: 'pack', out: 'out' });
    expect([exitCode, outputs.package]).toEqual([0, join('out', 'Test.1.0.0.nupkg')]);
    expect(sha256Of(await readFile(join(workspace, outputs.package!)))).toBe(outputs.sha256);
    expect((await run(workspace, { path: outputs.package! })).exitCode).toBe(0);
  });

  test.each(['sites/a, b', 'sites/a, b/sitewright.yml', 'sites/a, b/models/lists.yml'])(
    'annotates the file and line from the root of the repository, given %s',
    async (path) => {
      const workspace = await scratchFolder();
      await writeFiles(join(workspace, 'sites/a, b'), {
        'sitewright.yml': 'id: Test\nversion: 1.0.0\nmodels: [models/*.yml]',
        'models/lists.yml': 'lists:\n  - url: Lists/Notes\n    title: Notes\n    versionning: true',
      });
      const result = await run(workspace, { command: 'pack', path });
      const place = { file: 'sites/a, b/models/lists.yml', line: '4', col: '5' };
      expect(result.annotations).toMatchObject([{ severity: 'error', ...place }]);
      expect(result.annotations[0]?.message).toContain('"versioning"');
      expect(result.summary).toContain('sites/a, b/models/lists.yml:4:5');
      expect([result.exitCode, result.outputs]).toEqual([1, {}]);
    },
  );

  test('puts every fault in the summary, though GitHub shows ten annotations', async () => {
    const result = await run(await solutionFolder(badFields(25)));
    const expected = Array.from({ length: 25 }, (_, index) => String(index + 2));
    expect(errorsIn(result).map(({ line }) => line)).toEqual(expected);
    expect(result.summary.match(/(?<=model\.yml:)\d+/g)).toEqual(expected);
  });

  test('keeps the summary under 1 MiB, and says how many faults are left out', async () => {
    const result = await run(await solutionFolder(badFields(6000, 'Ü'.repeat(40))));
    const shown = result.summary.match(/<td>error<\/td>/g)?.length ?? 0;
    expect(Buffer.byteLength(result.summary)).toBeLessThanOrEqual(1024 * 1024);
    expect(shown).toBeGreaterThan(1000);
    expect(result.summary).toContain(`${6000 - shown} more do not fit`);
    expect(errorsIn(result)).toHaveLength(6000);
  });

  test('does not let warnings crowd a later error out of the summary', async () => {
    const workspace = await scratchFolder();
    await writeFiles(workspace, { 'template.xml': unsupported(4000) });
    const inputs = { command: 'publish', path: 'template.xml', 'skip-unsupported': 'true' };
    const { summary } = await run(workspace, inputs);
    expect(summary).toContain('more do not fit');
    expect(summary).toContain('<td>no-storage</td>');
    expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(1024 * 1024);
  });

  test('fails on what it cannot deploy, unless told to skip it', async () => {
    const workspace = await scratchFolder();
    await writeFiles(workspace, { 'template.xml': unsupported(1) });
    const path = 'template.xml';
    const found = { title: 'unsupported', file: path, line: '3' };
    expect(await run(workspace, { path })).toMatchObject({
      exitCode: 1,
      annotations: [{ severity: 'error', ...found }],
    });
    expect(await run(workspace, { path, 'skip-unsupported': 'True' })).toMatchObject({
      exitCode: 0,
      annotations: [{ severity: 'warning', ...found }],
    });
  });

  test.each(['\n::stop-commands::x', '\r##[group]x', '</td><img src=x>', '\n\n[a](b) %0A'])(
    "keeps a model's %j as text",
    async (text) => {
      const quoted = JSON.stringify(text);
      const result = await run(
        await solutionFolder(`fields: [{ name: ${quoted}, type: ${quoted}, ${quoted}: 1 }]`),
      );
      expect(commandsIn(result)).toEqual(['error']);
      expect(result.lines).toHaveLength(result.annotations.length);
      const markup = /<\/?(h3|p|table|tr|th)>|<td>[^<]*(<br>[^<]*)*<\/td>/g;
      expect(result.summary.replace(markup, '')).not.toMatch(/[<>]/);
      expect(result.summary).not.toMatch(/\r|\n\s*\n/);
    },
  );

  test.each<[string, { ref: string; release?: string; version?: string }, string]>([
    ['a branch', { ref: 'refs/heads/v9.0.0' }, '1.0.0'],
    ['a tag', { ref: 'refs/tags/v1.2.3' }, '1.2.3'],
    ['a prerelease tag without v', { ref: 'refs/tags/2.0.0-beta.1' }, '2.0.0-beta.1'],
    ['a release', { ref: 'refs/heads/main', release: 'v3.1.0' }, '3.1.0'],
    ['the input, over a tag', { ref: 'refs/tags/v1.2.3', version: 'v4.0.0' }, '4.0.0'],
  ])('takes the version for %s', async (_name, { ref, release, version = '' }, expected) => {
    const workspace = await solutionFolder(model);
    const event = release ? { release: { tag_name: release } } : {};
    await writeFiles(workspace, { 'event.json': JSON.stringify(event) });
    const env = { GITHUB_REF: ref, GITHUB_EVENT_PATH: join(workspace, 'event.json') };
    const { outputs, annotations } = await run(workspace, { command: 'pack', version }, { env });
    expect([outputs.version, annotations]).toEqual([expected, []]);
    expect(outputs.package).toContain(`Test.${expected}.nupkg`);
  });

  test('warns of a tag that is no version', async () => {
    const env = { GITHUB_REF: 'refs/tags/nightly' };
    expect(await run(await solutionFolder(model), {}, { env })).toMatchObject({
      exitCode: 0,
      outputs: { version: '1.0.0' },
      annotations: [{ severity: 'warning', message: expect.stringContaining('nightly') }],
    });
  });

  const site = 'http://127.0.0.1/sites/unused';
  const oidc = { command: 'publish', 'storage-account': 'https://127.0.0.1/unused' };
  const identity = { ...oidc, 'client-id': 'a', 'tenant-id': 'b' };
  test.each<[Record<string, string>, RegExp]>([
    [{ command: 'ship' }, /command is "ship".*validate, pack, publish, deploy/],
    [{ 'allow-data-loss': 'yes' }, /allow-data-loss is "yes".*true or false/],
    [{ 'timeout-minutes': 'soon' }, /timeout-minutes is "soon"/],
    [{ version: 'latest' }, /"latest".*1\.2\.0/],
    [{ path: 'nowhere' }, /"nowhere"/],
    [{ parameters: 'rowLimit' }, /NAME=VALUE/],
    [{ command: 'pack', out: 'model.yml' }, /Could not write/],
    [{ command: 'deploy' }, /Give a site/],
    [{ command: 'deploy', environment: 'prod' }, /no environment "prod"/],
    [{ command: 'deploy', site: 'intranet' }, /"intranet" is not a URL/],
    [{ command: 'deploy', site, parameters: 'size=1' }, /Unknown parameter "size"/],
    [{ command: 'publish', 'connection-string': 'key' }, /connection string is malformed/],
    [oidc, /inputs too: client-id, tenant-id\.$/],
    [identity, /id-token: write/],
    [{ ...identity, 'queue-endpoint': 'queue' }, /queue-endpoint is "queue"/],
  ])('explains the inputs %j', async (inputs, message) => {
    const result = await run(await solutionFolder(model), inputs);
    expect(result.exitCode).toBe(1);
    expect(errorsIn(result)).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(result.summary).toContain(`<td>${errorsIn(result)[0]?.title}</td>`);
    expect(result.summary).not.toContain('internal-error');
  });
});
