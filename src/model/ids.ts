import { createHash } from 'node:crypto';

// Sites hold ids made from this namespace, so neither it nor the derivations may ever change.
const namespace = Buffer.from('7d3c1f0e52a94b6e9c41d8a6b0f2e357', 'hex');

export const emptyGuid = '00000000-0000-0000-0000-000000000000';

/** A name-based (version 5) GUID. */
export function deriveGuid(name: string): string {
  const hash = createHash('sha1').update(namespace).update(name.toLowerCase()).digest();
  hash.writeUInt8((hash.readUInt8(6) & 0x0f) | 0x50, 6);
  hash.writeUInt8((hash.readUInt8(8) & 0x3f) | 0x80, 8);
  return hash.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The same for the same text, and in the form of a random (version 4) GUID. */
export function guidFromHash(text: string): string {
  const hex = createHash('sha256').update(text).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

/** A list's own field gets another id than a site field of the same name, or it would be a copy. */
export function deriveFieldId(name: string, listUrl?: string): string {
  return deriveGuid(listUrl === undefined ? `field:${name}` : `field:${listUrl}/${name}`);
}

export function deriveContentTypeId(parentId: string, name: string, suffix?: string): string {
  if (suffix) return parentId + suffix.toUpperCase();
  return `${parentId}00${deriveGuid(`contentType:${name}`).replaceAll('-', '').toUpperCase()}`;
}

/** Lower case without braces, or undefined if the text is not a GUID. */
export function normaliseGuid(text: string): string | undefined {
  const bare = text.trim().replace(/^\{(.*)\}$/, '$1');
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(bare) ? bare.toLowerCase() : undefined;
}

/** `0x` and upper-case digits, or undefined if the text is not a content type id. */
export function normaliseContentTypeId(text: string): string | undefined {
  const id = text.trim();
  const valid = /^0x(00[\da-f]{32}|(?!00)[\da-f]{2})*$/i.test(id);
  return valid ? `0x${id.slice(2).toUpperCase()}` : undefined;
}

/** An id is its parent's id plus either two digits, or `00` and a GUID. */
export function parentContentTypeId(id: string): string {
  const steps = id.slice(2).match(/00.{32}|../g) ?? [];
  return `0x${steps.slice(0, -1).join('')}`;
}

/** Forward slashes, and none at either end. */
export function normaliseListUrl(url: string): string {
  return url.split(/[\\/]/).filter(Boolean).join('/');
}
