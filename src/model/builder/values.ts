import { isExpression, objectTokens, siteTokens } from '../expression.ts';
import type { Declaration } from '../node.ts';
import { type Parameter, parameterTypes } from '../solution.ts';
import { show } from '../wording.ts';
import { refusingUnknown } from './names.ts';
import { callerOf, placesOf } from './places.ts';

declare const brand: unique symbol;

type ParameterType = Parameter['type'];

/** A typed value that is filled in at deployment. */
export interface Param<Type extends ParameterType = ParameterType, Choice = string> {
  readonly [brand]: { parameter: Type; choice: Choice };
}

/** A text that is put together at deployment. It is `Late` if it holds a token or a secret. */
export interface Template<Late extends boolean = boolean> {
  readonly [brand]: { late: Late };
}

interface Labels {
  /** A label for forms and prompts. */
  title?: string;
  /** What the parameter is for. */
  description?: string;
  /** Whether a value must be given. True unless there is a default. */
  required?: boolean;
}

interface Textual {
  default?: string;
  minLength?: number;
  maxLength?: number;
  /** A regular expression that must be found in the value. */
  pattern?: string;
}

interface Ranged<Value> {
  default?: Value;
  min?: Value;
  max?: Value;
}

interface Constraints<Choice> {
  string: Textual;
  integer: Ranged<number>;
  number: Ranged<number>;
  boolean: { default?: boolean };
  enum: { choices: readonly Choice[]; default?: NoInfer<Choice> };
  guid: { default?: string };
  url: Textual;
  date: Ranged<string>;
  /** The default is a path inside the solution. */
  file: { default?: string };
  /** The default is the name of a setting, never the secret itself. */
  secret: { default?: `SITEWRIGHT_SECRET_${string}` };
}

type ParameterMakers = {
  readonly [Type in Exclude<ParameterType, 'enum'>]: (
    name: string,
    options?: Labels & Constraints<never>[Type],
  ) => Param<Type>;
} & {
  readonly enum: <const Choice extends string>(
    name: string,
    options: Labels & Constraints<Choice>['enum'],
  ) => Param<'enum', Choice>;
};

// A registered symbol, because a library of models may bring its own copy of this package.
const declared = Symbol.for('sitewright.declaration');

export function declarationOf(value: unknown): Declaration | undefined {
  return isExpression(value) ? (Reflect.get(value, declared) as Declaration) : undefined;
}

function refuseConversion(): never {
  throw new Error(
    'A parameter or token has no value until deployment. To put one in a longer text, write text`...${it}...`.',
  );
}

function expression<Branded>(plain: object, declaration?: Declaration): Branded {
  const hidden = {
    [declared]: { value: declaration },
    [Symbol.toPrimitive]: { value: refuseConversion },
  };
  return Object.freeze(Object.defineProperties(plain, hidden)) as Branded;
}

function referenceTo(declaration: Declaration): Param {
  return expression({ $param: declaration.name }, declaration);
}

function makerOf(type: string): (name: unknown, options?: object) => Param {
  return function make(name, options) {
    if (typeof name !== 'string') {
      throw new Error(`parameter.${type} takes a name first: found ${show(name)}.`);
    }
    const given = Object.entries({ ...options, type }).filter(([, it]) => it !== undefined);
    return referenceTo({
      name,
      parameter: { type, ...structuredClone(Object.fromEntries(given)) },
      source: placesOf(options)?.source ?? callerOf(make),
      sources: placesOf(options)?.members,
    });
  };
}

/**
 * Declares a parameter, which belongs to every model that uses it.
 *
 * @example
 * const rowLimit = parameter.integer('rowLimit', { min: 1, max: 5000, default: 30 });
 */
export const parameter = Object.freeze(
  Object.fromEntries(parameterTypes.map((type) => [type, makerOf(type)])),
) as unknown as ParameterMakers;

type Part = string | number | Template | Param<Exclude<ParameterType, 'file'>>;

type IsLate<Parts> = [Extract<Parts, Template<true> | Param<'secret'>>] extends [never]
  ? false
  : true;

/**
 * A longer text with parameters or tokens in it. In XML, their values are escaped.
 *
 * @example
 * const title = text`${group} projects`;
 */
export function text<Parts extends Part[]>(
  strings: TemplateStringsArray,
  ...parts: Parts
): Template<IsLate<Parts[number]>> {
  if (!Array.isArray(strings)) throw new Error('Write text`...`, without brackets.');
  const values = (parts as unknown[]).map((part) => {
    if (typeof part === 'string' || typeof part === 'number') return String(part);
    if (isExpression(part)) return part;
    throw new Error(`Found ${show(part)} in a text, expected text, a parameter or a token.`);
  });
  const pieces = strings.raw.flatMap((raw, index) => [strings[index] ?? raw, values[index] ?? '']);
  return expression({ $concat: pieces.filter((piece) => piece !== '') });
}

type Tokens = Record<(typeof siteTokens)[number], Template<true>> &
  Record<
    (typeof objectTokens)[number],
    (of: string | Template<false> | Param<'string' | 'enum' | 'url'>) => Template<true>
  >;

/** Facts that only the site knows: `token.siteTitle`, `token.listId('Lists/Projects')`. */
export const token: Readonly<Tokens> = refusingUnknown(
  'token',
  Object.fromEntries([
    ...siteTokens.map(($token) => [$token, expression({ $token })]),
    ...objectTokens.map(($token) => [$token, (of: unknown) => expression({ $token, of })]),
  ]) as Tokens,
);
