import type { Context, Entity, Shape } from '../entity.ts';
import { refused } from '../errors.ts';
import { asText, isValues, type Json, own } from '../json.ts';
import { invalidExpression, parseLiteral } from './address.ts';
import { memberName } from './selection.ts';

export interface Expression {
  evaluate(entity: Entity): Json;
  /** The property that it reads, if just one. */
  property?: string;
  /** The leftmost condition of an `and`, which decides whether an index can be used. */
  first?: Expression;
}

/** Text is compared without regard to case, and dates by their time. */
export function compare(a: Json, b: Json): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a !== 'string' && typeof a !== 'object') return Number(a) - Number(b);
  const [left, right] = [asText(a).toLowerCase(), asText(b).toLowerCase()];
  const isDate = /^\d{4}-\d\d-\d\dt/;
  if (isDate.test(left) && isDate.test(right)) return Date.parse(left) - Date.parse(right);
  return left < right ? -1 : Number(left > right);
}

const comparisons: Record<string, (a: Json, b: Json) => boolean> = {
  eq: (a, b) => compare(a, b) === 0,
  ne: (a, b) => compare(a, b) !== 0,
  gt: (a, b) => a !== null && compare(a, b) > 0,
  ge: (a, b) => a !== null && compare(a, b) >= 0,
  lt: (a, b) => a !== null && compare(a, b) < 0,
  le: (a, b) => a !== null && compare(a, b) <= 0,
};

const functions: Record<string, (a: string, b: string) => boolean> = {
  startswith: (text, start) => text.startsWith(start),
  substringof: (part, text) => text.includes(part),
};

function read(entity: Entity, [name = '', ...rest]: string[], context: Context): Json {
  const { properties, links } = entity.shape;
  const link = own(links, name);
  if (link) {
    const linked = link(entity.target, context);
    if (!linked) return null;
    return read(linked, [memberName(linked.shape, rest[0] ?? ''), ...rest.slice(1)], context);
  }
  const value = own(properties, name)?.get(entity.target, context) ?? null;
  return rest.reduce((outer, key) => (isValues(outer) ? (own(outer, key) ?? null) : null), value);
}

/** A path such as `Title` or `RootFolder/Name`. */
export function parsePath(path: string, shape: Shape<never>, context: Context): Expression {
  const [written = '', ...rest] = path.split('/');
  const property = memberName(shape, written);
  const type = own(shape.unfilterable ?? {}, property);
  if (type) {
    const message = `The field '${property}' of type '${type}' cannot be used in the query filter expression.`;
    throw refused(message, -1, 400);
  }
  return { property, evaluate: (entity) => read(entity, [property, ...rest], context) };
}

export function parseFilter(text: string, shape: Shape<never>, context: Context): Expression {
  const tokens: string[] = text.match(/\w*'(?:[^']|'')*'|[\w./-]+|\S/g) ?? [];
  const accept = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());
  const expect = (token: string): void => {
    if (!accept(token)) throw invalidExpression(text);
  };

  function either(): Expression {
    const left = both();
    if (!accept('or')) return left;
    const right = either();
    return { evaluate: (entity) => left.evaluate(entity) || right.evaluate(entity) };
  }

  function both(): Expression {
    const left = comparison();
    if (!accept('and')) return left;
    const right = both();
    return {
      first: left.first ?? left,
      evaluate: (entity) => left.evaluate(entity) && right.evaluate(entity),
    };
  }

  function comparison(): Expression {
    const left = operand();
    const test = own(comparisons, tokens[0] ?? '');
    if (!test) return left;
    tokens.shift();
    const right = operand();
    return {
      property: left.property,
      evaluate: (entity) => test(left.evaluate(entity), right.evaluate(entity)),
    };
  }

  function call(test: (a: string, b: string) => boolean): Expression {
    const a = operand();
    expect(',');
    const b = operand();
    expect(')');
    const lower = (side: Expression, entity: Entity): string =>
      asText(side.evaluate(entity)).toLowerCase();
    return { property: a.property, evaluate: (entity) => test(lower(a, entity), lower(b, entity)) };
  }

  function operand(): Expression {
    if (accept('(')) {
      const inner = either();
      expect(')');
      return inner;
    }
    if (accept('not')) {
      const inner = operand();
      return { evaluate: (entity) => !inner.evaluate(entity) };
    }
    const token = tokens.shift() ?? '';
    const literal = parseLiteral(token);
    if (literal !== undefined) return { evaluate: () => literal };
    const test = own(functions, token);
    if (test && accept('(')) return call(test);
    if (!/^\w/.test(token)) throw invalidExpression(text);
    return parsePath(token, shape, context);
  }

  const expression = either();
  if (tokens.length) throw invalidExpression(text);
  return expression;
}
