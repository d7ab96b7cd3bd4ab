import { createHash } from 'node:crypto';
import type { Json, Values } from './json.ts';
import type { ContentType, Item, List, ListScope, Scope, Site } from './site/state.ts';

type Parts<Arguments extends unknown[]> = Record<string, (...given: Arguments) => Json | undefined>;

/** A concept adds what a person could see of it here, under a name of its own. */
export const snapshotParts = {
  site: {} as Parts<[site: Site]>,
  list: {} as Parts<[site: Site, list: List]>,
  item: {} as Parts<[scope: ListScope, item: Item]>,
  contentType: {} as Parts<[scope: Scope, type: ContentType]>,
};

export function describeParts<Arguments extends unknown[]>(
  parts: Parts<Arguments>,
  ...given: Arguments
): Values {
  const values: Values = {};
  for (const [name, describe] of Object.entries(parts)) {
    const value = describe(...given);
    if (value !== undefined) values[name] = value;
  }
  return values;
}

/** What stands for a file's bytes, which are given in base 64. */
export function contentHash(content: string): string {
  return createHash('sha256').update(content, 'base64').digest('hex');
}
