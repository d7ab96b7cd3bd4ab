import { readdir, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { containerGallery } from '../../src/packaging/galleries/container.ts';
import { feedAccess } from '../../src/packaging/galleries/feed-access.ts';
import { availableVersions, findVersion } from '../../src/packaging/galleries/find.ts';
import type { Gallery } from '../../src/packaging/galleries/gallery.ts';
import { openGallery } from '../../src/packaging/galleries/open.ts';
import { pack } from '../../src/packaging/pack.ts';
import { folderStorage } from '../../src/storage/folder-storage.ts';
import { scratchFolder } from '../storage/fixtures.ts';
import { type FeedOptions, serve, startFeed } from '../support/feed.ts';
import { writeFiles } from '../support/test-site.ts';
import { sample } from './sample.ts';

const item = (version: string, more = {}) => pack(sample({ id: 'Contoso.Core', version, ...more }));
const versionsIn = async (gallery: Gallery, id = 'contoso.CORE') =>
  (await availableVersions(id, [gallery])).map(({ version }) => version);
const fetched = async (gallery: Gallery, wanted = {}) =>
  (await findVersion('Contoso.Core', wanted, [gallery])).open();

const feedOf = (protocol: 'v2' | 'v3', options?: FeedOptions) => async () =>
  openGallery((await startFeed(options))[protocol]);

describe.each([
  ['a folder', async () => openGallery(join(await scratchFolder(), 'new'))],
  ['storage', async () => containerGallery(folderStorage(await scratchFolder()))],
  ['a v3 feed', feedOf('v3')],
  ['a v3 feed with only the old registration', feedOf('v3', { old: true })],
  ['a v2 feed', feedOf('v2')],
  ['a feed that would overwrite', feedOf('v3', { overwrites: true })],
])('%s', (_, open) => {
  test('gives back what was pushed', async () => {
    const gallery = await open();
    const versions = ['1.2.0', '1.2.0.4', '1.10.0', '2.0.0-beta.2', '2.0.0-beta.10'];
    for (const version of versions.toReversed()) await gallery.push(item(version));
    await gallery.push(item('9.0.0', { id: 'Contoso.Core.2' }));

    expect(await versionsIn(gallery)).toEqual(versions);
    expect(await versionsIn(gallery, 'Contoso')).toEqual([]);
    for (const [wanted, version] of [
      [{}, '1.10.0'],
      [{ prerelease: true }, '2.0.0-beta.10'],
      [{ version: '1.2' }, '1.2.0'],
      [{ version: '2.0.0-BETA.2' }, '2.0.0-beta.2'],
      [{ version: '[1.0,1.3)' }, '1.2.0.4'],
    ] as const) {
      expect((await fetched(gallery, wanted)).sha256).toBe(item(version).sha256);
    }
    await expect(fetched(gallery, { version: '3.0' })).rejects.toThrow(versions.join(', '));
  });

  test('never changes a version', async () => {
    const gallery = await open();
    expect(await gallery.push(item('1.0.0'))).toEqual({ created: true });
    expect(await gallery.push(item('1.0.0'))).toEqual({ created: false });
    await expect(gallery.push(item('1.0'))).rejects.toMatchObject({ code: 'version-exists' });
    expect((await fetched(gallery)).sha256).toBe(item('1.0.0').sha256);
  });
});

describe('a folder', () => {
  test("is read in each of NuGet's layouts", async () => {
    const folder = await scratchFolder();
    await writeFiles(folder, {
      'Contoso.Core.1.0.0.nupkg': item('1.0.0').bytes,
      'Contoso.Core.2.0.0/Contoso.Core.2.0.0.nupkg': item('2.0.0').bytes,
      'contoso.core/3.0.0/contoso.core.3.0.0.nupkg': item('3.0.0').bytes,
      'Contoso.Core.nupkg': item('4.0.0').bytes,
      'Contoso.Core.notes.txt': 'Not a package',
    });
    expect(await versionsIn(await openGallery(folder))).toEqual([
      '1.0.0',
      '2.0.0',
      '3.0.0',
      '4.0.0',
    ]);
  });

  test('keeps its layout when it has a folder for each version', async () => {
    const folder = await scratchFolder();
    await writeFiles(folder, { 'other/1.0.0/other.1.0.0.nupkg': '' });
    await (await openGallery(folder)).push(item('1.0'));
    expect((await readdir(join(folder, 'contoso.core/1.0.0'))).toSorted()).toEqual([
      'contoso.core.1.0.0.nupkg',
      'contoso.core.1.0.0.nupkg.sha512',
      'contoso.core.nuspec',
    ]);
  });

  test('reports a damaged latest version instead of taking an older one', async () => {
    const folder = await scratchFolder();
    await writeFiles(folder, {
      'Contoso.Core.1.0.0.nupkg': item('1.0.0').bytes,
      'Contoso.Core.2.0.0.nupkg': item('2.0.0').bytes.subarray(0, 200),
    });
    await expect(fetched(await openGallery(folder))).rejects.toThrow(/2\.0\.0 in .*damaged/);
  });

  test('lets one of two racing pushes win', async () => {
    const gallery = await openGallery(await scratchFolder());
    const pushes = ['a', 'b'].map((title) => gallery.push(item('1.0.0', { title })));
    const statuses = (await Promise.allSettled(pushes)).map(({ status }) => status);
    expect(statuses.toSorted()).toEqual(['fulfilled', 'rejected']);
  });

  test('is not taken for empty when it does not exist', async () => {
    const gallery = await openGallery(join(await scratchFolder(), 'typo'));
    await expect(versionsIn(gallery)).rejects.toThrow(/typo: there is no such folder/);
  });

  test('names the file when a link in it is broken', async () => {
    const folder = await scratchFolder();
    await symlink(join(folder, 'gone'), join(folder, 'Contoso.Core.1.0.0.nupkg'), 'junction');
    await expect(versionsIn(await openGallery(folder))).rejects.toThrow('Contoso.Core.1.0.0.nupkg');
  });

  test('is refused when its file: address is no path', async () => {
    await expect(openGallery('file:///a%2Fb')).rejects.toMatchObject({ code: 'bad-source' });
  });
});

describe.each(['v2', 'v3'] as const)('a %s feed', (protocol) => {
  const guarded = { signIn: 'ci:p@ss wörd', apiKey: 'key-1' };

  test('gets its credentials, and the origin of its downloads does not', async () => {
    const feed = await startFeed(guarded);
    const entries = [
      { source: feed.origin, username: 'ci', password: 'p@ss wörd', apiKey: 'key-1' },
      { source: `${feed.origin}/other`, password: 'not this one' },
    ];
    const settings = { SITEWRIGHT_FEEDS: JSON.stringify(entries) };
    const gallery = await openGallery(feed[protocol], { settings });
    await gallery.push(item('1.0.0'));
    expect((await fetched(gallery)).sha256).toBe(item('1.0.0').sha256);
    expect(feed.cdn.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
    const withKey = feed.requests.filter(({ headers }) => headers['x-nuget-apikey']);
    expect(new Set(withKey.map(({ method }) => method))).toEqual(new Set(['PUT']));
  });

  test('says what it refused, without the secrets', async () => {
    const feed = await startFeed(guarded);
    const anonymous = await openGallery(feed[protocol]);
    await expect(versionsIn(anonymous)).rejects.toThrow(/HTTP 401.*SITEWRIGHT_FEEDS/);
    await expect(anonymous.push(item('1.0.0'))).rejects.toThrow(/HTTP 401/);

    const source = feed[protocol].replace('//', `//ci:${encodeURIComponent('p@ss wörd')}@`);
    const gallery = await openGallery(source, { apiKey: 'key-2' });
    expect(gallery.name).toBe(feed[protocol]);
    await expect(gallery.push(item('1.0.0'))).rejects.toThrow('HTTP 403 (The key *** is invalid)');
  });

  test('has an unlisted version only for those who name it', async () => {
    const feed = await startFeed();
    feed.add(item('1.0.0').bytes);
    feed.add(item('2.0.0').bytes, false);
    const gallery = await openGallery(feed[protocol]);
    expect((await fetched(gallery)).fileName).toContain('1.0.0');
    expect((await fetched(gallery, { version: '2.0' })).fileName).toContain('2.0.0');
  });

  test('is asked again when it is busy', async () => {
    let count = 0;
    const busy = { status: 503, headers: { 'retry-after': '0' } };
    const feed = await startFeed({ intercept: () => (count++ % 3 === 0 ? busy : undefined) });
    const gallery = await openGallery(feed[protocol]);
    await gallery.push(item('1.0.0'));
    expect((await fetched(gallery)).sha256).toBe(item('1.0.0').sha256);
  });

  test('cannot pass one package off as another', async () => {
    const feed = await startFeed();
    feed.add(item('1.0.0').bytes);
    feed.held[0].bytes = item('1.0.0', { id: 'Other' }).bytes;
    await expect(fetched(await openGallery(feed[protocol]))).rejects.toThrow('is really Other');
  });

  test('cannot have an upload sent on to another origin', async () => {
    const other = await serve(() => ({ status: 201 }));
    const moved = { status: 307, headers: { location: other.origin } };
    const feed = await startFeed({
      intercept: (_, { method }) => (method === 'PUT' ? moved : undefined),
    });
    const gallery = await openGallery(feed[protocol], { apiKey: 'key-1' });
    await expect(gallery.push(item('1.0.0'))).rejects.toThrow('redirects the upload');
    expect(other.requests).toEqual([]);
  });

  test.each([
    ['a sign-in page', { body: '<!DOCTYPE html><html><p>Sign in' }, /did not answer/],
    ['nothing', { status: 404 }, /HTTP 404/],
    ['a redirect to itself', { status: 302, headers: { location: '/' } }, /too many times/],
  ])('that answers with %s is not taken for empty', async (_, answer, message) => {
    const feed = await startFeed({ intercept: () => answer });
    await expect(versionsIn(await openGallery(feed[protocol]))).rejects.toThrow(message);
  });
});

test("a v2 feed's address for pushing can be read too", async () => {
  const gallery = await openGallery(`${(await startFeed()).v2}/package`);
  await gallery.push(item('1.0.0'));
  expect(await versionsIn(gallery)).toEqual(['1.0.0']);
});

test('a v2 feed whose pages lead in a circle is given up', async () => {
  const { origin } = await serve(() => ({ body: '<feed><link rel="next" href="more"/></feed>' }));
  await expect(versionsIn(await openGallery(origin))).rejects.toThrow('pages without end');
});

test("a key is not sent to another origin that a feed's index names", async () => {
  const other = await serve(() => ({ status: 201 }));
  const resources = [{ '@type': 'PackagePublish/2.0.0', '@id': other.origin }];
  const { origin } = await serve(() => ({ body: JSON.stringify({ resources }) }));
  const gallery = await openGallery(`${origin}/index.json`, { apiKey: 'key-1' });
  await expect(gallery.push(item('1.0.0'))).rejects.toThrow('give it as the source');
  expect(other.requests).toEqual([]);
});

test('plain http is refused unless the settings allow it', () => {
  const source = 'http://feed.invalid/nuget';
  expect(() => feedAccess(source)).toThrow('allowHttp');
  const SITEWRIGHT_FEEDS = JSON.stringify({ source, allowHttp: true });
  expect(feedAccess(source, { SITEWRIGHT_FEEDS }).url.href).toBe(source);
});

test.each(['hunter2', '[{"source":"https://feed.invalid","pasword":"hunter2"}]'])(
  'the setting %s is refused without being quoted',
  (SITEWRIGHT_FEEDS) => {
    expect(() => feedAccess('https://feed.invalid', { SITEWRIGHT_FEEDS })).toThrow(
      /^SITEWRIGHT_FEEDS is not(?!.*hunter2)/,
    );
  },
);

test('the first gallery that has a version gives it', async () => {
  const galleries = await Promise.all([0, 1].map(async () => openGallery(await scratchFolder())));
  await galleries[0].push(item('1.0.0', { title: 'First' }));
  await galleries[1].push(item('1.0.0', { title: 'Second' }));
  await galleries[1].push(item('2.0.0', { title: 'Second' }));
  const available = await availableVersions('Contoso.Core', galleries);
  const opened = await Promise.all(available.map((each) => each.open()));
  expect(opened.map(({ solution }) => solution.metadata.title)).toEqual(['First', 'Second']);
});
