import type { RuleCallback, ValidationResult } from '../custom-rules.ts';
import type { Parameter } from '../solution.ts';
import type {
  DefinitionOrName,
  HostDefinition,
  KindName,
  KindsUnder,
  NodeKind,
  SingleKind,
} from './definitions.ts';
import type { Param } from './values.ts';

/** Custom methods by kind. Each gets the node that it is called on, then its own arguments. */
export type Syntax = {
  [Kind in NodeKind]?: Record<string, (node: Builder<Kind>, ...values: never[]) => unknown>;
};

type None = Record<never, never>;

type Plural<Name extends string> = Name extends `${infer Stem}y` ? `${Stem}ies` : `${Name}s`;

type Callback<Kind extends KindName, Custom> = (node: Builder<Kind, Custom>) => void;

type AddOne<Parent extends NodeKind, Custom> = {
  [Kind in KindsUnder<Parent> as `add${Capitalize<Kind>}`]: (
    definition: DefinitionOrName<Kind>,
    callback?: Callback<Kind, Custom>,
  ) => Builder<Parent, Custom>;
};

type AddMany<Parent extends NodeKind, Custom> = {
  [Kind in Exclude<KindsUnder<Parent>, SingleKind> as `add${Capitalize<Plural<Kind>>}`]: (
    definitions: readonly DefinitionOrName<Kind>[],
  ) => Builder<Parent, Custom>;
};

type AddHost<Parent extends NodeKind, Custom> = {
  [Kind in Exclude<KindsUnder<Parent>, SingleKind> as `addHost${Capitalize<Kind>}`]: (
    definition: HostDefinition<Kind>,
    callback?: Callback<Kind, Custom>,
  ) => Builder<Parent, Custom>;
};

type CustomMethods<Kind extends NodeKind, Custom, Methods = Custom[Kind & keyof Custom]> = {
  [Name in Kind extends keyof Custom ? keyof Methods : never]: Methods[Name &
    keyof Methods] extends (node: never, ...values: infer Values) => unknown
    ? (...values: Values) => Builder<Kind, Custom>
    : never;
};

/** A model as a JSON model file holds it. */
export interface ModelJson {
  parameters?: Record<string, Parameter>;
  [key: string]: unknown;
}

interface Root<Custom> {
  /** Adds parameters that no definition uses. The others belong to the model already. */
  declare(...parameters: Param[]): Builder<'site', Custom>;
  /** Runs a callback on every node of a kind. To fail `sitewright validate`, use a rule file. */
  validate<Kind extends NodeKind>(kind: Kind, callback: RuleCallback<Kind>): ValidationResult;
  /** Runs a callback on the root and every other node. */
  validate(callback: RuleCallback): ValidationResult;
  toJSON(): ModelJson;
}

/** A node of a model, with methods that add what may stand under it. Each returns this node. */
export type Builder<Kind extends NodeKind, Custom = None> = {
  readonly kind: Kind;
} & AddOne<Kind, Custom> &
  AddMany<Kind, Custom> &
  AddHost<Kind, Custom> &
  CustomMethods<Kind, Custom> &
  (Kind extends 'site' ? Root<Custom> : unknown);

export type NewModel<Custom = None> = (
  callback?: (site: Builder<'site', Custom>) => void,
) => Builder<'site', Custom>;
