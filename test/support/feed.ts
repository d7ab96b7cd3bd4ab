import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { serve as listen } from '../storage/fixtures.ts';

export interface Answer {
  status?: number;
  reason?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
}

type Handler = (url: URL, request: IncomingMessage) => Answer | Promise<Answer>;

/** A loopback server for the length of a test, which remembers what it was asked. */
export async function serve(handle: Handler) {
  const requests: { method?: string; path: string; headers: IncomingMessage['headers'] }[] = [];
  const answer = async (request: IncomingMessage, response: ServerResponse) => {
    const url = new URL(request.url ?? '', origin);
    requests.push({ method: request.method, path: url.pathname, headers: request.headers });
    const { status = 200, reason, headers, body } = await handle(url, request);
    response.writeHead(status, reason, headers).end(body);
  };
  const origin = await listen((request, response) => void answer(request, response));
  return { origin, requests };
}

export interface FeedOptions {
  /** `name:password`, needed for everything. */
  signIn?: string;
  apiKey?: string;
  /** Some feeds replace a version that is pushed again. */
  overwrites?: boolean;
  /** Leaves out the registration that has SemVer 2 versions. */
  old?: boolean;
  intercept?(url: URL, request: IncomingMessage): Answer | undefined;
}

const pageSize = 2;
const json = (value: object): Answer => ({
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

/**
 * A feed with both protocols, after NuGet's server API reference. As on nuget.org, lists come in
 * pages, SemVer 2 versions only when asked for, and packages from another origin.
 */
export async function startFeed(options: FeedOptions = {}) {
  const held: { id: string; version: string; bytes: Uint8Array; listed: boolean }[] = [];
  const versionsOf = (id: string, semVer2: boolean) =>
    held.filter((it) => it.id.toLowerCase() === id && (semVer2 || !/-.*\.|\+/.test(it.version)));
  const flatName = (version: string) =>
    version
      .replace(/\+.*/, '')
      .replace(/^(\d+\.\d+\.\d+)\.0\b/, '$1')
      .toLowerCase();
  const contentUrl = ({ id, version }: (typeof held)[number]) =>
    `${feed.origin}/v3/flat/${id}/${flatName(version)}/${id}.${flatName(version)}.nupkg`.toLowerCase();

  function add(bytes: Uint8Array, listed = true) {
    const [nuspec] = Object.values(
      unzipSync(bytes, { filter: (it) => it.name.endsWith('.nuspec') }),
    );
    const [id = '', version = ''] = ['id', 'version'].map(
      (name) => new RegExp(`<${name}>(.*?)<`).exec(Buffer.from(nuspec).toString())?.[1],
    );
    const same = held.find((it) => it.id === id && it.version === version);
    if (!same) held.push({ id, version, bytes, listed });
    else if (options.overwrites) same.bytes = bytes;
    return !same || options.overwrites;
  }

  function registration(hive: string, id: string, page: string): Answer {
    const leaves = versionsOf(id, hive === 'semver2').map((it) => ({
      catalogEntry: { id: it.id, version: it.version, listed: it.listed },
      packageContent: contentUrl(it),
    }));
    if (leaves.length === 0) return { status: 404 };
    const pages = Array.from({ length: Math.ceil(leaves.length / pageSize) }, (_, index) => ({
      '@id': `${feed.origin}/v3/${hive}/${id}/page${index}.json`,
      items: leaves.slice(index * pageSize, (index + 1) * pageSize),
    }));
    const index = { items: pages.length > 1 ? pages.map((it) => ({ '@id': it['@id'] })) : pages };
    const body = gzipSync(JSON.stringify(page === 'index' ? index : pages[Number(page.slice(4))]));
    return { headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' }, body };
  }

  function findById(url: URL): Answer {
    const { searchParams: query } = url;
    const id = /^'(.*)'$/.exec(query.get('id') ?? '')?.[1];
    if (!id) return { status: 400 };
    const all = versionsOf(id.toLowerCase(), query.get('semVerLevel') === '2.0.0');
    const skip = Number(query.get('$skip'));
    const entries = all.slice(skip, skip + pageSize).map(
      (it) => `<entry><title>${it.id}</title>
        <content type="application/zip" src="${contentUrl(it)}"/>
        <m:properties><d:Id>${it.id}</d:Id><d:Version>${it.version}</d:Version>
        <d:Published>${it.listed ? '2024-05-06' : '1900-01-01'}T00:00:00</d:Published></m:properties></entry>`,
    );
    query.set('$skip', String(skip + pageSize));
    const next = `<link rel="next" href="${url.href.replaceAll('&', '&amp;')}"/>`;
    const odata = 'http://schemas.microsoft.com/ado/2007/08/dataservices';
    return {
      headers: { 'content-type': 'application/atom+xml' },
      body: `<feed xml:base="${feed.origin}/api/v2" xmlns="http://www.w3.org/2005/Atom" xmlns:d="${odata}" xmlns:m="${odata}/metadata">
        <link rel="self" href="Packages"/>${entries.join('')}${skip + pageSize < all.length ? next : ''}</feed>`,
    };
  }

  async function push(request: IncomingMessage): Promise<Answer> {
    const headers = { 'content-type': request.headers['content-type'] ?? '' };
    const [file] = (await new Response(await buffer(request), { headers }).formData()).values();
    if (!request.headers['content-length']) return { status: 411 };
    const key = request.headers['x-nuget-apikey'];
    if (key !== options.apiKey) return { status: 403, reason: `The key ${String(key)} is invalid` };
    return { status: add(new Uint8Array(await (file as Blob).arrayBuffer())) ? 201 : 409 };
  }

  function serviceIndex(): Answer {
    const resources = [
      ['RegistrationsBaseUrl/3.4.0', '/v3/semver1/'],
      ['PackageBaseAddress/3.0.0', '/v3/flat/'],
      ['PackagePublish/2.0.0', '/api/v2/package'],
      ...(options.old ? [] : [['RegistrationsBaseUrl/3.6.0', '/v3/semver2/']]),
    ].map(([type, path]) => ({ '@type': type, '@id': feed.origin + path }));
    return json({ version: '3.0.0', resources });
  }

  const cdn = await serve(({ pathname }) => ({ body: held[Number(pathname.slice(1))]?.bytes }));
  const feed = await serve((url, request) => {
    const intercepted = options.intercept?.(url, request);
    if (intercepted) return intercepted;
    const basic = `Basic ${Buffer.from(options.signIn ?? '').toString('base64')}`;
    if (options.signIn && request.headers.authorization !== basic) {
      return { status: 401, headers: { 'www-authenticate': 'Basic realm="feed"' } };
    }
    const path = url.pathname;
    if (request.method === 'PUT')
      return path === '/api/v2/package' ? push(request) : { status: 405 };
    if (path === '/v3/index.json') return serviceIndex();
    if (path === '/api/v2/FindPackagesById()') return findById(url);
    const [, area = '', id = '', page = ''] =
      /^\/v3\/(\w+)\/([^/]+)\/(\w+)\.json$/.exec(path) ?? [];
    if (area.startsWith('semver')) return registration(area, id, page);
    const versions = versionsOf(id, true).map(({ version }) => flatName(version));
    if (area === 'flat' && versions.length > 0) return json({ versions });
    const at = held.findIndex((it) => contentUrl(it) === url.href);
    return at < 0 ? { status: 404 } : { status: 302, headers: { location: `${cdn.origin}/${at}` } };
  });
  return {
    ...feed,
    cdn,
    held,
    add,
    v3: `${feed.origin}/v3/index.json`,
    v2: `${feed.origin}/api/v2`,
  };
}
