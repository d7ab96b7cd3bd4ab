import { expect, test } from 'vitest';
import { pack } from '../../src/packaging/pack.ts';
import { publish } from '../../src/packaging/publish.ts';
import { sha256Of } from '../../src/storage/content.ts';
import { folderStorage } from '../../src/storage/folder-storage.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { sample } from './sample.ts';

test('the same bytes can be published again, and no others under any spelling', async () => {
  const storage = folderStorage(await scratchFolder());
  const pkg = pack(sample({ version: '1.2-RC' }));
  const path = 'packages/contoso.intranet/1.2.0-rc/contoso.intranet.1.2.0-rc.nupkg';
  expect(await publish(storage, pkg)).toEqual({ path, created: true });
  expect(await publish(storage, pkg)).toEqual({ path, created: false });
  const other = pack(sample({ id: 'contoso.intranet', version: '1.2.0.0-rc+7' }));
  await expect(publish(storage, other)).rejects.toMatchObject({ code: 'version-exists' });
});

test('a race for one version has one winner, whose bytes stay', async () => {
  const storage = folderStorage(await scratchFolder());
  const rivals = ['a', 'b', 'c', 'd'].map((title) => pack(sample({ title })));
  const results = await Promise.all(
    rivals.map((pkg) => publish(storage, pkg).catch((e) => e.code)),
  );
  expect(results.filter((result) => result === 'version-exists')).toHaveLength(3);
  const winner = results.findIndex((result) => result.created);
  expect(sha256Of((await storage.read(results[winner].path))!.bytes)).toBe(rivals[winner]!.sha256);
});
