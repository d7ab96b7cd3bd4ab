import type { Static } from 'typebox';
import type { kinds } from '../kinds.ts';
import type { Param, Template } from './values.ts';

type AnyKind = (typeof kinds)[number];

export type KindName = AnyKind['name'];

/** `site` is a model's root. */
export type NodeKind = KindName | 'site';

export type KindNamed<Name extends KindName> = Extract<AnyKind, { name: Name }>;

export type KindsUnder<Parent extends NodeKind> = Extract<
  AnyKind,
  { under: Record<Parent, string> }
>['name'];

type Shapes<Name extends KindName> = KindNamed<Name>['shape']['properties'];

/** A definition with values only, as rules see it. */
export type PlainDefinition<Name extends NodeKind> = Name extends KindName
  ? Static<KindNamed<Name>['shape']>
  : Record<never, never>;

type EarlyText = string | Template<false> | Param<'string' | 'enum' | 'guid' | 'url' | 'date'>;
type AnyText = EarlyText | Template<true> | Param<'secret'>;

/** What can stand where a shape is wanted. It mirrors `suits` of the parameter types. */
type Settable<Shape, Text> = Shape extends { anyOf: (infer Option)[] }
  ? Settable<Option, Text>
  : Shape extends { enum: (infer Choice)[] }
    ? Choice | Param<'enum', Choice>
    : Shape extends { items: infer Item }
      ? readonly Settable<Item, EarlyText>[]
      : Shape extends { format: 'guid' }
        ? string | Template<false> | Param<'guid' | 'string' | 'enum'>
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
