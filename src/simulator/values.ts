import { invalidQuery, noSuchProperty } from './errors.ts';
import { asText, isValues, type Json, own, type Values } from './json.ts';
import { isoTime, parseGuid } from './site/names.ts';

/** An EDM name without its namespace (`Int32`), a complex type, or `Collection(…)` of either. */
export type ValueType = string;

export function elementType(type: ValueType | undefined): ValueType | undefined {
  return type?.match(/^Collection\((.+)\)$/)?.[1];
}

/** Returns the value as the type holds it, or refuses as the OData reader does. */
export function convert(value: Json, type: ValueType, name: string): Json {
  const converted = tryConvert(value, type, name);
  if (converted !== undefined) return converted;
  const expected = /^\w+$/.test(type) ? `Edm.${type}` : type;
  throw invalidQuery(
    `Cannot convert the value ${JSON.stringify(value)} of '${name}' to the expected type '${expected}'.`,
  );
}

function tryConvert(value: Json, type: ValueType, name: string): Json | undefined {
  if (value === null) return null;
  const inner = elementType(type);
  if (inner)
    return Array.isArray(value) ? value.map((one) => convert(one, inner, name)) : undefined;
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;

  switch (type) {
    case 'String':
      return typeof value === 'string' ? value : undefined;
    case 'Boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'Int32':
      return typeof number === 'number' && number === (number | 0) ? number : undefined;
    case 'Double':
      return Number.isFinite(number) ? number : undefined;
    case 'Guid':
      return parseGuid(asText(value));
    case 'DateTime':
      return typeof value === 'string' ? parseIsoDate(value) : undefined;
    default:
      return isValues(value) ? value : undefined;
  }
}

function parseIsoDate(text: string): string | undefined {
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return undefined;
  const time = Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return Number.isNaN(time) ? undefined : isoTime(time);
}

/** Checks a complex value, such as `SP.ViewCreationInformation`, and leaves out its nulls. */
export function readComplex(
  value: unknown,
  type: string,
  members: Record<string, ValueType>,
): Values {
  if (!isValues(value)) throw invalidQuery(`A value of type '${type}' was expected.`);
  const result: Values = {};
  for (const [name, member] of Object.entries(value)) {
    const memberType = own(members, name);
    if (!memberType) throw noSuchProperty(name, type);
    if (member !== null) result[name] = convert(member, memberType, name);
  }
  return result;
}

/** The arguments of a method, under the names that it declares. */
export class Arguments {
  private readonly values: Record<string, unknown>;
  /** The raw request body, for methods that take a stream. */
  readonly stream: Buffer;
  /** What CSOM `SetProperty` actions have staged, for methods that commit it. */
  readonly staged: Values;

  constructor(
    values: Record<string, unknown>,
    stream: Buffer = Buffer.alloc(0),
    staged: Values = {},
  ) {
    this.values = values;
    this.stream = stream;
    this.staged = staged;
  }

  raw(name: string): unknown {
    return this.values[name] ?? undefined;
  }

  private required(name: string, type: ValueType): Json {
    const value = this.raw(name);
    if (value === undefined) throw invalidQuery(`The parameter '${name}' is missing.`);
    return convert(value as Json, type, name);
  }

  text(name: string): string {
    return this.required(name, 'String') as string;
  }

  texts(name: string): string[] {
    return this.required(name, 'Collection(String)') as string[];
  }

  guid(name: string): string {
    return this.required(name, 'Guid') as string;
  }

  integer(name: string): number {
    return this.required(name, 'Int32') as number;
  }

  flag(name: string): boolean {
    return this.raw(name) !== undefined && this.required(name, 'Boolean') === true;
  }
}
