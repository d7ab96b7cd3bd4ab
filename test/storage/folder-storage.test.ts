import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readDocument } from '../../src/storage/documents.ts';
import { folderStorage } from '../../src/storage/folder-storage.ts';
import { bundle, bytesOf, scratchFolder } from './fixtures.ts';

async function programOn(folder: string, body: string) {
  const source = `
    import { updateDocument } from './src/storage/documents.ts';
    import { folderStorage } from './src/storage/folder-storage.ts';
    const storage = folderStorage(${JSON.stringify(folder)});
    ${body}`;
  return bundle(source, join(await scratchFolder(), 'program.mjs'));
}

test('processes that update one document lose nothing', async () => {
  const folder = await scratchFolder();
  const program = await programOn(
    folder,
    `for (let i = 0; i < 25; i++) {
       await updateDocument(storage, 'counter', (now) => ({ count: (now?.count ?? 0) + 1 }));
     }`,
  );
  await Promise.all([1, 2, 3, 4].map(() => promisify(execFile)(process.execPath, [program])));
  expect((await readDocument(folderStorage(folder), 'counter'))?.value).toEqual({ count: 100 });
});

test('exactly one contender takes over the lease of a process that died', async () => {
  const folder = await scratchFolder();
  const storage = folderStorage(folder);
  const hold = `await storage.lease('site'); console.log('held'); process.stdin.resume();`;
  const holder = spawn(process.execPath, [await programOn(folder, hold)]);
  await once(holder.stdout, 'data');
  expect(await storage.lease('site')).toBeUndefined();

  holder.kill('SIGKILL');
  await once(holder, 'exit');
  const leases = await Promise.all(Array.from({ length: 20 }, () => storage.lease('site')));
  expect(leases.filter(Boolean)).toHaveLength(1);
});

test('a lease that is not renewed runs out, and its holder is told', async () => {
  const storage = folderStorage(await scratchFolder());
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const sleeper = await storage.lease('site');
  vi.setSystemTime(Date.now() + 120_000);
  expect(await storage.lease('site')).toBeDefined();
  vi.advanceTimersToNextTimer();
  expect(sleeper!.lost.reason).toMatchObject({ code: 'lease-lost' });
});

test('reading creates nothing', async () => {
  const folder = await scratchFolder();
  const storage = folderStorage(join(folder, 'state'));
  await Promise.all([storage.read('a/b'), storage.list(''), storage.remove('a/b')]);
  expect(await readdir(folder)).toEqual([]);
});

test('file names suit every system', async () => {
  const folder = await scratchFolder();
  for (const name of ['A:b', 'nul.json'])
    await folderStorage(folder).write(`x/${name}`, bytesOf(''));
  expect((await readdir(join(folder, 'x'))).sort()).toEqual(['%41%3ab', '%6eul.json']);
});

test('a link does not lead out of the folder', async () => {
  const [folder, outside] = [await scratchFolder(), await scratchFolder()];
  await writeFile(join(outside, 'a'), 'private');
  await symlink(outside, join(folder, 'link'), 'junction');
  const storage = folderStorage(folder);
  const refusal = { code: 'bad-storage-path' };
  await expect(storage.read('link/a')).rejects.toMatchObject(refusal);
  await expect(storage.write('link/b', bytesOf('x'))).rejects.toMatchObject(refusal);
  expect(await storage.list('link/')).toEqual([]);
});

test('a failure names the folder', async () => {
  const folder = await scratchFolder();
  await mkdir(join(folder, 'a/b'), { recursive: true });
  await expect(folderStorage(folder).write('a', bytesOf('x'))).rejects.toMatchObject({
    code: 'storage-failed',
    message: expect.stringContaining(`Could not write a in the folder ${folder}`),
  });
});
