import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startAzurite } from '../../src/local/azurite.ts';
import { azureStorage } from '../../src/storage/azure-storage.ts';
import { bundle, bytesOf, scratchFolder, textOf } from '../storage/fixtures.ts';
import { expectToEndWithParent } from './processes.ts';

const program = `
  import { startAzurite } from './src/local/azurite.ts';
  console.log(/BlobEndpoint=([^;]+)/.exec((await startAzurite()).connectionString)[1]);`;

test('data in a location outlasts a restart', async () => {
  const location = await scratchFolder();
  const first = await startAzurite({ location });
  await azureStorage(first).storage.write('a', bytesOf('kept'));
  await first.close();
  const second = await startAzurite({ location });
  onTestFinished(second.close);
  expect(textOf((await azureStorage(second).storage.read('a'))?.bytes)).toBe('kept');
});

test('it is found from the working folder, and ends when its parent is killed', async () => {
  await expectToEndWithParent(program);
});

test('when it is not installed, the error says how to install it', async () => {
  const cwd = await scratchFolder();
  const file = await bundle(program, join(cwd, 'program.mjs'));
  const { stderr } = spawnSync(process.execPath, [file], { cwd, env: {}, timeout: 60_000 });
  expect(String(stderr)).toMatch(/Error: .*npm install --save-dev azurite/);
});
