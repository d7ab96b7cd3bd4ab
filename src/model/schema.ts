import { normaliseContentTypeId, normaliseGuid } from './ids.ts';
import { listOf } from './wording.ts';

/** The part of JSON Schema that shapes use. */
export interface Schema {
  $ref?: string;
  $comment?: string;
  type?: string;
  enum?: readonly string[];
  anyOf?: readonly Schema[];
  format?: string;
  contentMediaType?: string;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  minItems?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: boolean | Schema;
}

interface TextFormat {
  expected: string;
  /** The form that models hold, or undefined if the text is not in this format. */
  normalise(text: string): string | undefined;
}

function matching(expected: string, pattern: RegExp): TextFormat {
  return { expected, normalise: (text) => (pattern.test(text.trim()) ? text.trim() : undefined) };
}

const labels = String.raw`[\dA-Za-z-]+(\.[\dA-Za-z-]+)*`;
const version = String.raw`\d{1,9}(\.\d{1,9}){0,3}(-${labels})?(\+${labels})?`;
const bound = ` *(${version} *)?`;

export const textFormats: Record<string, TextFormat> = {
  guid: {
    expected: 'a GUID such as 8c06beca-0777-48f7-91c7-6da68bc07b69',
    normalise: normaliseGuid,
  },
  'content-type-id': {
    expected: "a content type id: its parent's id (such as 0x01), then 00 and 32 hex digits",
    normalise: normaliseContentTypeId,
  },
  'package-id': matching(
    'a package id such as Contoso.Intranet: up to 100 letters, digits and underscores, in parts joined by dots or hyphens',
    /^(?=.{1,100}$)\w+([.-]\w+)*$/,
  ),
  version: matching(
    'a version such as 1.2.0 or 2.0.0-beta.1',
    new RegExp(`^(?=.{1,64}$)${version}$`),
  ),
  'version-range': matching(
    'a version range in quotes, such as "1.0" or "[1.0,2.0)"',
    new RegExp(String.raw`^(?=.*\d)(${version}|\[${bound}\]|[[(]${bound},${bound}[\])])$`),
  ),
  percentage: matching('a share such as 5%', /^(100|\d\d?(\.\d+)?) ?%$/),
  file: {
    expected: "the path of a file, from the manifest's folder",
    normalise: (text) => (text.trim() ? text.replaceAll('\\', '/') : undefined),
  },
  'http-url': {
    expected: 'an address that starts with https://',
    normalise: (text) =>
      /^https?:\/\/[^/]/i.test(text.trim()) && URL.canParse(text) ? text.trim() : undefined,
  },
};

export const freeJson = { $comment: 'Any JSON' } as const;

export function isFree(schema: Schema | undefined): boolean {
  return schema?.$comment === freeJson.$comment;
}

export function alternativesOf(schema: Schema): readonly Schema[] {
  return schema.anyOf ?? [schema];
}

/** Whether values of a JSON type can have this shape. */
export function accepts(schema: Schema, type: string): boolean {
  if (isFree(schema)) return true;
  return alternativesOf(schema).some((option) => (option.enum ? 'string' : option.type) === type);
}

/** Whether any text will do, as opposed to one of some names or a format. */
export function acceptsFreeText(schema: Schema): boolean {
  if (isFree(schema)) return true;
  return alternativesOf(schema).some(
    (option) => option.type === 'string' && !option.enum && !option.format,
  );
}

export function holdsXml(schema: Schema | undefined): boolean {
  return schema?.contentMediaType === 'application/xml';
}

/** The shape of a mapping's member, or undefined if it has no such member. */
export function memberOf(schema: Schema | undefined, key: string): Schema | undefined {
  if (isFree(schema)) return freeJson;
  const mapping = schema?.anyOf?.find(({ type }) => type === 'object') ?? schema;
  const { properties = {}, additionalProperties } = mapping ?? {};
  if (Object.hasOwn(properties, key)) return properties[key];
  return typeof additionalProperties === 'object' ? additionalProperties : undefined;
}

/** The shape of a list's items, or undefined if it takes no list. */
export function itemOf(schema: Schema | undefined): Schema | undefined {
  return isFree(schema) ? freeJson : (schema?.anyOf?.find(({ items }) => items) ?? schema)?.items;
}

/** ` from 1 to 5`, or as much of that as applies. */
export function describeRange(min?: number | string, max?: number | string): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  if (min !== undefined) return ` of at least ${min}`;
  return max === undefined ? '' : ` of at most ${max}`;
}

/** What a shape takes, as it reads after "expected". */
export function describeShape(schema: Schema): string {
  if (schema.anyOf) return listOf(schema.anyOf.map(describeShape));
  if (schema.enum) return `one of ${schema.enum.join(', ')}`;
  switch (schema.type) {
    case 'string':
      if (holdsXml(schema)) return 'XML text';
      return textFormats[schema.format ?? '']?.expected ?? (schema.minLength ? 'a name' : 'text');
    case 'integer':
      return `a whole number${describeRange(schema.minimum, schema.maximum)}`;
    case 'number':
      return `a number${describeRange(schema.minimum, schema.maximum)}`;
    case 'boolean':
      return 'true or false';
    case 'array':
      return schema.minItems ? 'a list that is not empty' : 'a list';
    default:
      return 'a mapping';
  }
}
