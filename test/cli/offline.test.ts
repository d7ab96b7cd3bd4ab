import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sha256Of } from '../../src/storage/content.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { cli, cliJson, solutionFolder } from '../support/programs.ts';
import { writeFiles } from '../support/sites.ts';

const model = 'lists: [{ url: Lists/Notes, title: Notes }]';

describe('init', () => {
  test('writes a solution that deploys as it says, and its workflows', async () => {
    const folder = await scratchFolder();
    const { code, stdout } = await cli(folder, ['init', 'intranet']);
    expect(code).toBe(0);
    expect(await readdir(join(folder, 'intranet/.github/workflows'))).toEqual([
      'deploy-on-tag.yml',
      'validate-on-push.yml',
    ]);
    const suggested = /Try it: sitewright (.*)/.exec(stdout)![1]!.split(' ');
    const { json } = await cliJson(folder, suggested);
    expect(json).toMatchObject({ status: 'succeeded', package: 'intranet', diagnostics: [] });
  });

  test.each([
    ['My intranet (2)', 'My-intranet-2'],
    ['Büro', 'Buro'],
    ['日本', 'MySolution'],
    ['2024', '2024'],
  ])('gives the folder %s the id %s', async (name, id) => {
    const folder = await scratchFolder();
    await cli(folder, ['init', name]);
    expect((await cli(folder, ['validate', name])).stdout).toContain(`${id} 0.1.0 is valid`);
  });

  test('writes nothing if a file is in the way', async () => {
    const folder = await solutionFolder(model);
    const { code, stderr } = await cli(folder, ['init']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('sitewright.yml')]);
    expect(await readdir(folder)).toEqual(['model.yml', 'sitewright.yml']);
  });
});

describe('validate', () => {
  test('gives every fault with its place, from where it was run', async () => {
    const folder = await scratchFolder();
    await writeFiles(join(folder, 'site'), {
      'sitewright.yml': 'id: Test\nversion: 1.0.0\nmodels: [model.yml]',
      'model.yml': 'fields:\n  - { name: A, type: Txet }\n  - { name: B, type: Text, titel: B }',
    });
    const fault = { severity: 'error', file: 'site/model.yml', message: expect.any(String) };
    const { code, json } = await cliJson(folder, ['validate', 'site']);
    expect(code).toBe(1);
    expect(json).toEqual({
      diagnostics: [
        { ...fault, code: expect.any(String), line: 2, column: 22 },
        { ...fault, code: 'unknown-key', line: 3, column: 28 },
      ],
    });
    expect(await cli(folder, ['validate', 'site'])).toEqual({
      code: 1,
      stdout: 'Not valid: 2 errors, 0 warnings.\n',
      stderr: expect.stringMatching(/^site\/model\.yml:2:22: error: .*\nsite\/model\.yml:3:28/),
    });
  });

  test('succeeds with a warning', async () => {
    const folder = await solutionFolder('contentTypes: [{ name: Note, fields: [Elsewhere] }]');
    expect(await cliJson(folder, ['validate'])).toMatchObject({
      code: 0,
      json: { diagnostics: [{ severity: 'warning' }] },
    });
  });

  test("does not let a model's text steer the terminal", async () => {
    const folder = await solutionFolder('fields: [{ name: "\\e[2J\\x9b", type: Text }]');
    const { code, stderr } = await cli(folder, ['validate']);
    expect(code).toBe(1);
    expect(stderr.trim()).not.toMatch(/(?!\n)\p{Cc}/u);
  });
});

describe('pack', () => {
  test('writes {id}.{version}.nupkg, which can stand for the solution', async () => {
    const folder = await solutionFolder(model);
    const file = join('out', 'Test.1.0.0.nupkg');
    expect(await cli(folder, ['pack', '--out', 'out'])).toMatchObject({ stdout: `${file}\n` });
    const sha256 = sha256Of(await readFile(join(folder, file)));
    const again = await cliJson(folder, ['pack', '--out', 'out']);
    expect(again.json).toEqual({ file, sha256, diagnostics: [] });
    expect((await cliJson(folder, ['deploy', file, '--simulate'])).json.status).toBe('succeeded');
  });

  test("takes a tag's version", async () => {
    const args = ['pack', '--package-version', 'v2.1.0'];
    expect((await cliJson(await solutionFolder(model), args)).json.file).toBe('Test.2.1.0.nupkg');
  });

  test('writes nothing for an invalid solution', async () => {
    const folder = await solutionFolder('lists: 1');
    expect((await cli(folder, ['pack'])).code).toBe(1);
    expect(await readdir(folder)).toEqual(['model.yml', 'sitewright.yml']);
  });
});

test.each([
  [[]],
  [['deplo']],
  [['validate', '--jsn']],
  [['validate', 'a', 'b']],
  [['pack', '--package-version', 'latest']],
  [['deploy']],
  [['deploy', '--site', 'intranet']],
  [['deploy', '--env', 'absent']],
  [['deploy', '--simulate', '--site', 'http://127.0.0.1/sites/unused']],
  [['deploy', '--simulate', '--state', '']],
  [['deploy', '--env', 'absent', '--storage', '']],
  [['plan', '--simulate', '--param', 'nameless']],
  [['rollback', '--simulate']],
  [['rollback', '--simulate', '--id', '../Test']],
  [['rollback', '--simulate', '--id', 'Test', '--to', 'previous']],
  [['simulator', '--port', '65536']],
])('%j is wrong usage', async (args) => {
  const { code, stdout, stderr } = await cli(await solutionFolder(model), args);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^(error|Usage): /);
});

test.each([
  [['init', 'model.yml']],
  [['schemas', '--out', 'model.yml']],
  [['pack', '--out', 'model.yml', '--json']],
  [['deploy', '--simulate', '--state', 'model.yml', '--json']],
])('%j says that it cannot write there', async (args) => {
  const { code, stdout, stderr } = await cli(await solutionFolder(model), args);
  expect(code).toBe(1);
  expect(args.includes('--json') ? stdout : stderr).toContain('unwritable');
});
