import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, cliJson, solutionFolder, startCli } from '../support/programs.ts';
import { first, second } from '../support/releases.ts';
import { failing, labels, type TestSite, useSites, writeFiles } from '../support/sites.ts';

const newSite = useSites();

const notes = `lists:
  - url: Lists/Notes
    title: Notes
    views:
      - { title: Recent, fields: [LinkTitle] }
`;

describe('--simulate', () => {
  test('keeps its site between runs, so that a plan comes to nothing', async () => {
    const folder = await solutionFolder(notes);
    const planned = await cliJson(folder, ['plan', '--simulate']);
    expect(planned).toMatchObject({ code: 0, json: { kept: [], skipped: [] } });
    expect(labels(planned.json.changes)).toEqual([
      'create list Lists/Notes',
      'create view Lists/Notes/Recent',
    ]);
    expect((await cli(folder, ['plan', '--simulate', '--exit-code'])).code).toBe(3);

    const { code, json, stderr } = await cliJson(folder, ['deploy', '--simulate']);
    expect(code).toBe(0);
    expect(json).toMatchObject({ ...planned.json, id: expect.any(String), status: 'succeeded' });
    expect(json).not.toHaveProperty('error');
    expect(stderr).toContain('Planned 2 changes');

    expect(await cli(folder, ['plan', '--simulate', '--exit-code'])).toMatchObject({
      code: 0,
      stdout: 'Nothing to change.\n',
    });
  });

  test('has a site for each --state, in a folder that git ignores', async () => {
    const folder = await solutionFolder(notes);
    await cli(folder, ['deploy', '--simulate', '--state', 'other']);
    expect(await readdir(folder)).not.toContain('.sitewright');
    expect(await readdir(join(folder, 'other'))).toContain('.gitignore');
    expect((await cli(folder, ['plan', '--simulate', '--exit-code'])).code).toBe(3);
  });

  test('takes an edited solution again under the same version', async () => {
    const folder = await solutionFolder(notes);
    await cli(folder, ['deploy', '--simulate']);
    await writeFiles(folder, { 'model.yml': notes.replace('title: Notes', 'title: Memos') });
    expect((await cli(folder, ['plan', '--simulate'])).stdout).toMatch(
      /- +Title: "Notes"\n\+ +Title: "Memos"/,
    );
    const { code, stdout } = await cli(folder, ['deploy', '--simulate']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^! list Lists\/Notes\nDeployed Test 1\.0\.0/);
  });
});

test('--env gives the site and parameters, and --site and --param outrank it', async () => {
  const [live, other] = [newSite(), newSite()];
  const folder = await solutionFolder('lists: [{ url: Lists/Notes, title: { $param: title } }]', {
    manifest: `parameters: { title: { type: string } }
environments: { live: { site: "${live.url}", parameters: { title: Live } } }`,
  });
  await cli(folder, ['deploy', '--env', 'live']);
  await cli(folder, ['deploy', '--env', 'live', '--site', other.url, '--param', 'title=a=b']);
  expect((await live.list('Lists/Notes')()).Title).toBe('Live');
  expect((await other.list('Lists/Notes')()).Title).toBe('a=b');

  expect(await cliJson(folder, ['deploy', '--site', other.url])).toMatchObject({
    code: 1,
    json: { status: 'failed', error: { code: 'missing-parameter' } },
  });
});

test('a plan writes nothing, and a failed one exits with 1 even under --exit-code', async () => {
  const site = newSite();
  const folder = await solutionFolder(notes.replace('LinkTitle', 'Absent'));
  const { code, json } = await cliJson(folder, ['plan', '--site', site.url, '--exit-code']);
  expect([code, json.changes]).toEqual([1, []]);
  expect(json.error).toMatchObject({ file: 'model.yml', line: 5 });
  expect(site.requests.filter(({ writes }) => writes)).toEqual([]);
});

test('a failed deployment names the object, its line and the original error', async () => {
  const site = newSite();
  const before = site.visible();
  const folder = await solutionFolder(notes);
  const denied = failing(/Recent/, { type: 'error', status: 403, code: -2147024891 });
  const args = ['deploy', '--site', site.url];

  const { code, json } = await site.withFaults(denied, () => cliJson(folder, args));
  expect([code, json.status, json.changes]).toEqual([1, 'rolled-back', []]);
  expect(json.error).toMatchObject({
    code: 'access-denied',
    message: expect.stringContaining('SharePoint denied access.'),
    object: 'view Lists/Notes/Recent',
    file: 'model.yml',
    line: 5,
    original: { code: '-2147024891', correlationId: expect.any(String) },
  });
  expect(site.visible()).toEqual(before);

  const { stdout, stderr } = await site.withFaults(denied, () => cli(folder, args));
  expect(stderr).toMatch(/^error: model\.yml:5:\d+: Could not create view/m);
  expect(stdout).toContain('its changes were undone');
});

test('--skip-unsupported deploys the rest and lists what was left out', async () => {
  const folder = await solutionFolder(notes);
  await writeFiles(folder, {
    'old.xml': `<pnp:ProvisioningTemplate ID="T"
  xmlns:pnp="http://schemas.dev.office.com/PnP/2022/09/ProvisioningSchema">
  <pnp:Unheard Of="it" />
</pnp:ProvisioningTemplate>`,
  });
  for (const command of [['validate'], ['pack'], ['plan', '--simulate']]) {
    expect((await cli(folder, [...command, 'old.xml'])).code).toBe(1);
    expect((await cli(folder, [...command, 'old.xml', '--skip-unsupported'])).code).toBe(0);
  }
  const { json } = await cliJson(folder, ['deploy', 'old.xml', '--simulate', '--skip-unsupported']);
  expect(json).toMatchObject({ status: 'succeeded', skipped: [{ file: 'old.xml', line: 3 }] });
});

test('rollback goes to the previous release or to --to, and needs no solution', async () => {
  const site = newSite();
  const seen = [];
  for (const [index, title] of ['One', 'Two', 'Three', 'Four'].entries()) {
    await site.deploy(notes.replace('title: Notes', `title: ${title}`), {
      version: `${index}.1.0`,
    });
    seen.push(site.visible());
  }
  const folder = await solutionFolder('not: a model');
  const rollback = (...more: string[]) =>
    cliJson(folder, ['rollback', '--id', 'Test', '--site', site.url, ...more]);

  const { code, json } = await rollback();
  expect([code, json.status, json.version]).toEqual([0, 'succeeded', '2.1.0']);
  expect(labels(json.changes)).toEqual(['update list Lists/Notes']);
  expect(site.visible()).toEqual(seen[2]);
  expect(await readdir(join(folder, '.sitewright'))).toContain('.gitignore');

  await rollback('--to', 'v0.1.0');
  expect(site.visible()).toEqual(seen[0]);
  expect(await rollback('--to', '9.0.0')).toMatchObject({
    code: 1,
    json: { status: 'failed', error: { code: 'no-such-release' } },
  });
});

describe('while a deployment is halfway', () => {
  /** Starts a deployment, and runs `meanwhile` before SharePoint carries out its third write. */
  function interrupt(
    site: TestSite,
    folder: string,
    meanwhile: (running: ReturnType<typeof startCli>) => Promise<void>,
  ) {
    const running = startCli(folder, ['deploy', '--site', site.url]);
    let writes = 0;
    return site.withFaults(
      async (request) => {
        if (request.writes && ++writes === 3) await meanwhile(running);
        return undefined;
      },
      () => running.ended,
    );
  }

  test('another to the same site is turned away, and the first completes', async () => {
    const site = newSite();
    const folder = await solutionFolder(first);
    const others: unknown[] = [];
    const tryAnother = async () => {
      others.push(await cliJson(folder, ['deploy', '--site', site.url]));
    };
    expect((await interrupt(site, folder, tryAnother)).code).toBe(0);
    expect(others).toMatchObject([{ code: 1, json: { error: { code: 'site-busy' } } }]);
  });

  test('a kill is undone by the next run', async () => {
    const site = newSite();
    const folder = await solutionFolder(first);
    await cli(folder, ['deploy', '--site', site.url]);
    const before = site.visible();

    await writeFiles(folder, { 'model.yml': second });
    await interrupt(site, folder, async ({ child, ended }) => {
      child.kill('SIGKILL');
      await ended;
    });
    expect(site.visible()).not.toEqual(before);

    await writeFiles(folder, { 'model.yml': first });
    const { json, stderr } = await cliJson(folder, ['deploy', '--site', site.url]);
    expect(stderr).toContain('was interrupted');
    expect(json).toMatchObject({ status: 'succeeded', changes: [] });
    expect(site.visible()).toEqual(before);
  });
});
