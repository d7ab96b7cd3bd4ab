import { readFile } from 'node:fs/promises';
import { sha256Of } from '../storage/content.ts';
import type { Reply } from './route.ts';

const assets = new Map([
  ['/', { file: 'index.html', type: 'text/html' }],
  ['/app.js', { file: 'app.js', type: 'text/javascript' }],
  ['/app.css', { file: 'app.css', type: 'text/css' }],
  ['/icon.svg', { file: 'icon.svg', type: 'image/svg+xml' }],
]);

/** One of the page's files, from the folder that the build put them in. */
export async function assetReply(
  path: string,
  knownTag: string | null,
  folder: URL,
): Promise<Reply | undefined> {
  const asset = assets.get(path);
  if (!asset) return undefined;
  const body = await readFile(new URL(asset.file, folder), 'utf8');
  const headers = {
    'content-type': `${asset.type}; charset=utf-8`,
    'cache-control': 'private, no-cache',
    etag: `"${sha256Of(body).slice(0, 32)}"`,
  };
  return knownTag === headers.etag ? { status: 304, headers } : { status: 200, headers, body };
}
