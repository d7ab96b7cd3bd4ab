import type { Static, TObject } from 'typebox';
import type { kinds } from '../kinds.ts';
import type { Param, Template } from './values.ts';

type AnyKind = (typeof kinds)[number];

export type KindName = AnyKind['name'];

/** `site` is a model's root. */
export type NodeKind = KindName | 'site';

export type KindNamed<Name extends KindName> = Extract<AnyKind, { name: Name }>;

type Under<Parent extends string> = Extract<AnyKind, { under: Record<Parent, string> }>;

export type KindsUnder<Parent extends NodeKind> = (
  Under<Parent> | (Parent extends 'web' ? Exclude<Under<'site'>, { rootOnly: true }> : never)
)['name'];

export type SingleKind = Extract<AnyKind, { single: true }>['name'];

type Shapes<Name extends KindName> = KindNamed<Name>['shape']['properties'];

/** A definition with values only, as rules see it. */
export type PlainDefinition<Name extends NodeKind> = Name extends KindName
  ? Static<KindNamed<Name>['shape']>
  : Record<never, never>;

type EarlyText = string | Template<false> | Param<'string' | 'enum' | 'guid' | 'url' | 'date'>;
type AnyText = EarlyText | Template<true> | Param<'secret'>;

type AnyJson =
  | AnyText
  | number
  | boolean
  | null
  | Param<'integer' | 'number' | 'boolean'>
  | readonly AnyJson[]
  | { readonly [key: string]: AnyJson };

/** What can stand where a shape is wanted. It mirrors `suits` of the parameter types. */
type Settable<Shape, Text> = Shape extends { $comment: 'Any JSON' }
  ? AnyJson
  : Shape extends { anyOf: (infer Option)[] }
    ? Settable<Option, Text>
    : Shape extends { enum: (infer Choice)[] }
      ? Choice | Param<'enum', Choice>
      : Shape extends { items: infer Item }
        ? readonly Settable<Item, Item extends { type: 'string' } ? EarlyText : Text>[]
        : Shape extends { type: 'object' } | { additionalProperties: object }
          ? Mapping<Shape, Text>
          : Scalar<Shape, Text>;

type Mapping<Shape, Text> =
  Shape extends TObject<infer Members>
    ? MappingOf<Static<Shape>, Members, Text>
    : Shape extends { additionalProperties: infer Value }
      ? { readonly [key: string]: Settable<Value, Text> }
      : never;

type MappingOf<Plain, Members, Text> = {
  [Key in keyof Plain]: Key extends keyof Members ? Settable<Members[Key], Text> : never;
};

type Scalar<Shape, Text> = Shape extends { format: 'guid' }
  ? string | Template<false> | Param<'guid' | 'string' | 'enum'>
  : Shape extends { format: 'file' }
    ? string | Param<'file'>
    : Shape extends { type: infer Type extends keyof Scalars<Text> }
      ? Scalars<Text>[Type]
      : never;

interface Scalars<Text> {
  string: Text;
  integer: number | Param<'integer'>;
  number: number | Param<'integer' | 'number'>;
  boolean: boolean | Param<'boolean'>;
}

type Identifying<Name extends KindName> =
  | 'id'
  | KindNamed<Name>['namedBy']
  | (KindNamed<Name> extends { identifiedBy: readonly (infer Key)[] } ? Key : never);

type Property<Name extends KindName, Key> = Key extends keyof Shapes<Name>
  ? Settable<Shapes<Name>[Key], Key extends Identifying<Name> ? EarlyText : AnyText>
  : never;

type WithParameters<Name extends KindName, Plain> = { [Key in keyof Plain]: Property<Name, Key> };

/** What `addXxx` takes: a kind's properties, each a value or a parameter of a matching type. */
export type Definition<Name extends KindName> = WithParameters<Name, PlainDefinition<Name>>;

/** For the kinds that link to something, a bare name will do. */
export type DefinitionOrName<Name extends KindName> =
  Definition<Name> | (KindNamed<Name> extends { shorthand: true } ? EarlyText : never);

/** A host is only found, so it has nothing but what names it. */
export type HostDefinition<Name extends KindName> =
  EarlyText | Pick<Definition<Name>, (KindNamed<Name>['namedBy'] | 'id') & keyof Definition<Name>>;
