import { expect, test } from 'vitest';
import { cli, solutionFolder } from '../support/programs.ts';

test.each([
  ['doctor --env absent', 2, 'unknown-environment'],
  ['rollout absent', 1, 'not-found'],
  ['status', 2, 'usage'],
  ['push absent.yml --source gallery', 1, 'unreadable-file'],
  ['push --source gallery', 2, 'usage'],
  ['push . --package . --source gallery', 2, 'usage'],
])('`%s --json` fails with JSON', async (line, code, name) => {
  const folder = await solutionFolder('lists: []');
  const ended = await cli(folder, [...line.split(' '), '--json']);
  expect([ended.code, JSON.parse(ended.stdout).error.code]).toEqual([code, name]);
});

test.each(['pack', 'schemas'])(
  '%s refuses an empty --out, as an unset variable gives',
  async (name) => {
    const { code, stderr } = await cli(await solutionFolder('lists: []'), [name, '--out', '']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Expected a value.')]);
  },
);
