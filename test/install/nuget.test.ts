import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { folderGallery } from '../../src/packaging/galleries/folder.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { packageOf, writeFiles } from '../support/test-site.ts';

const library = `lists:
  - { url: Guides, title: Guides, template: Library, files: [{ name: guide.txt, source: guide.txt }] }
`;

test("Debian's nuget installs a package and its dependency from a folder", async () => {
  const home = await scratchFolder();
  const [source, installed] = [join(home, 'gallery'), join(home, 'installed')];
  const model = 'lists: [{ url: Lists/Notes, title: Notes }]';
  const intranet = await packageOf(library, {
    id: 'Contoso.Intranet',
    version: '2.0.0-beta1',
    files: { 'guide.txt': 'Read me.' },
    manifest: `
title: Größen & <Maße>
company: Contoso
tags: [intranet, guides]
projectUrl: https://intranet.invalid/
dependencies: { Contoso.Core: "[1.1,2.0)" }`,
  });
  const cores = ['1.0.0', '1.1.0.4', '2.0.0'].map((version) =>
    packageOf(model, { id: 'Contoso.Core', version }),
  );
  for (const item of [intranet, ...(await Promise.all(cores))]) {
    await folderGallery(source).push(item);
  }

  // The folder is its only source, so that it asks nobody else.
  await writeFiles(home, {
    'nuget.config': `<configuration><packageSources><clear /><add key="own" value="${source}" /></packageSources></configuration>`,
  });
  const where = ['-Source', source, '-ConfigFile', 'nuget.config', '-OutputDirectory', installed];
  await promisify(execFile)(
    'nuget',
    ['install', 'Contoso.Intranet', '-Prerelease', '-NoCache', '-NonInteractive', ...where],
    { cwd: home, env: { PATH: process.env.PATH, HOME: home }, timeout: 120_000 },
  );

  const name = 'Contoso.Intranet.2.0.0-beta1';
  expect((await readdir(installed)).toSorted()).toEqual(['Contoso.Core.1.1.0.4', name]);
  const read = (path: string) => readFile(join(installed, name, path), 'utf8');
  expect(JSON.parse(await read('sitewright.json')).metadata.title).toBe('Größen & <Maße>');
  expect(await read(`files/${[...intranet.files.keys()].join()}.bin`)).toBe('Read me.');
});
