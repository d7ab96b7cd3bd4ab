import Type, { type Static, type TObject, type TSchema, type TString } from 'typebox';
import type { ModelNode } from './node.ts';
import { freeJson } from './schema.ts';

/** A kind of object. Its shape gives the TypeScript type, the check and the editors' schema. */
export interface Kind {
  name: string;
  /** What messages call it. */
  label: string;
  /** For each kind that it may stand under (`site` is a model's root), its key in YAML. */
  under: Readonly<Record<string, string>>;
  /** What may stand under `site` may stand under a sub web too, unless this is set. */
  rootOnly?: boolean;
  /** A parent has one at most, so YAML holds a mapping instead of a list. `namedBy` is empty. */
  single?: boolean;
  shape: TObject;
  /** The property that names an object in messages, and that a host node must have. */
  namedBy: string;
  /** Whether a bare string in YAML stands for `{ [namedBy]: string }`. */
  shorthand?: boolean;
  /** Text properties that say which object is meant, beside `namedBy`. No token may stand there. */
  identifiedBy?: readonly string[];
  /** Whether the `earlyTokens` may stand in its name and in its lists of names all the same. */
  takesEarlyTokens?: boolean;
  /** Other names that `normalise` knows for the options of a property, as `looseName` gives them. */
  aliases?: Readonly<Record<string, readonly string[]>>;
  /** Properties to replace, for spellings that the shape alone cannot put right. */
  normalise?(definition: Record<string, unknown>): Record<string, unknown>;
  /** What two siblings must not share, where that is not just `namedBy`. */
  identity?(definition: Record<string, unknown>): string | undefined;
  /** What the shape cannot say. It runs once the shape holds and parameters have their values. */
  faults?(definition: Record<string, unknown>, parent: ModelNode | undefined): KindFault[];
}

export interface KindFault {
  /** A path in the definition, such as `values/Title`. */
  property: string;
  /** What is wrong, as it reads after "Invalid … in …: ". */
  fault: string;
}

export const closed = { additionalProperties: false } as const;

export function text(description: string): Type.TOptional<TString> {
  return Type.Optional(Type.String({ description }));
}

export function flag(description: string): Type.TOptional<Type.TBoolean> {
  return Type.Optional(Type.Boolean({ description }));
}

export function integer(
  description: string,
  minimum: number,
  maximum: number,
): Type.TOptional<Type.TInteger> {
  return Type.Optional(Type.Integer({ description, minimum, maximum }));
}

/** Readers accept any case, with or without braces; models hold lower case without braces. */
export function guid(description: string): Type.TOptional<TString> & { format: 'guid' } {
  return Object.assign(Type.Optional(Type.String({ description })), { format: 'guid' } as const);
}

export function names(description: string): Type.TOptional<Type.TArray<Type.TString>> {
  return Type.Optional(Type.Array(Type.String({ minLength: 1 }), { description }));
}

/** One of the names in a table of what SharePoint calls them. */
export function oneOf<Name extends string>(
  table: Record<Name, unknown>,
  description: string,
): Type.TOptional<Type.TEnum<[Name]>> {
  return Type.Optional(Type.Enum(Object.keys(table) as [Name], { description }));
}

/** Well-formed XML, with any number of top-level elements. */
export function xml(description: string): Type.TOptional<TString> {
  return Type.Optional(Type.String({ description, contentMediaType: 'application/xml' }));
}

export function name(description: string): TString {
  return Type.String({ description, minLength: 1 });
}

/** Any JSON. Parameters and tokens may stand anywhere inside it. */
export function json(description: string): Type.TUnknown & typeof freeJson {
  return Object.assign(Type.Unknown({ description }), freeJson);
}

/** A mapping with keys of the user's choice. */
export function mapOf<Value extends TSchema>(
  additionalProperties: Value,
  description: string,
): Type.TUnsafe<Record<string, Static<Value>>> & { additionalProperties: Value } {
  const mapping = Type.Unsafe<Record<string, Static<Value>>>({ type: 'object', description });
  return Object.assign(mapping, { additionalProperties });
}
