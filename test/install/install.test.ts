import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runAction } from '../../src/local/action-runner.ts';
import { root } from '../support/stack.ts';

// Without what `npm run` adds, which would lead npm back to this checkout and its packages.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_(ENV|PATH)$)/.test(name),
  ),
) as Record<string, string>;

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

let scratch: string;
let repository: string;

/** The tracked files as they are now, so neither dist/ nor node_modules/. */
async function checkOut(name: string) {
  const folder = join(scratch, name);
  const tracked = (await run(root, 'git', 'ls-files', '-z')).split('\0').filter(Boolean);
  for (const file of tracked.filter((each) => existsSync(join(root, each)))) {
    await cp(join(root, file), join(folder, file));
  }
  return folder;
}

beforeAll(async () => {
  scratch = await mkdtemp(join(tmpdir(), 'sitewright-install-'));
  repository = await checkOut('repository');
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  await run(repository, 'git', 'init', '--quiet');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '-m', 'Copy');
});

afterAll(() => rm(scratch, { recursive: true }));

async function expectToWork(name: string, source: string) {
  const project = join(scratch, name);
  await mkdir(project);
  await writeFile(join(project, 'package.json'), '{ "private": true }');
  // npm 12 takes a git dependency only when it is allowed to.
  await writeFile(join(project, '.npmrc'), 'allow-git=root\n');
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const sitewright = (...args: string[]) =>
    run(project, join(project, 'node_modules/.bin/sitewright'), ...args);

  await sitewright('init');
  expect(await sitewright('deploy', '--simulate')).toMatch(/^Deployed .* with \d+ changes\.$/m);
  expect(await sitewright('plan', '--simulate')).toBe('Nothing to change.\n');
  const sample = 'node_modules/sitewright/workflows-examples/intranet';
  await cp(join(project, sample), join(project, 'sample'), { recursive: true });
  expect(await sitewright('validate', 'sample')).toContain('is valid');

  // The rest is bundled, and comes with its notices.
  const installed = await readdir(join(project, 'node_modules'));
  for (const name of ['@azure', 'yaml', 'azurite']) expect(installed).not.toContain(name);
  const notices = await readFile(join(project, 'node_modules/sitewright/dist/NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^yaml [\d.]+ \(ISC\)\n\nCopyright/m);
  await expect(sitewright('dev')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install --save-dev azurite'),
  });
}

test('a packed tarball works without Azurite', async () => {
  const packing = ['pack', '--silent', '--pack-destination', scratch];
  const tarball = (await run(root, 'npm', ...packing)).trim().split('\n').at(-1) ?? '';
  await expectToWork('from-tarball', join(scratch, tarball));
});

test('a git URL works without Azurite', async () => {
  await expectToWork('from-git', `git+${pathToFileURL(repository).href}`);
});

test('the action builds itself on a plain ref, and needs only its bundle on a tag', async () => {
  const options = {
    workspace: join(repository, 'workflows-examples/intranet'),
    inputs: { command: 'pack', out: join(scratch, 'packages') },
    node: process.env.SITEWRIGHT_TEST_NODE24,
  };
  const plain = await checkOut('plain-ref');
  const built = await runAction({ ...options, action: plain, env });
  expect(built).toMatchObject({ exitCode: 0, outputs: { 'package-id': 'Contoso.Intranet' } });
  expect(built.lines[0]).toMatch(/^::group::Building/);

  const tag = await checkOut('tag');
  await cp(join(plain, 'dist/action.js'), join(tag, 'dist/action.js'));
  const { outputs, lines } = await runAction({ ...options, action: tag });
  expect(outputs).toEqual(built.outputs);
  expect(lines.join('\n')).not.toContain('Building');
});

test('the action says what to do when it cannot build itself', async () => {
  const action = await checkOut('broken');
  await rm(join(action, 'package-lock.json'));
  const { exitCode, annotations } = await runAction({ action, workspace: scratch, inputs: {} });
  expect(exitCode).toBe(1);
  expect(annotations).toMatchObject([{ message: expect.stringContaining('Use a version tag.') }]);
});
