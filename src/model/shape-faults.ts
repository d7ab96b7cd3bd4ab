import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { describeShape, memberOf, type Schema, textFormats } from './schema.ts';
import { show, suggest, suggestOrList } from './wording.ts';

export interface ShapeFault {
  code: 'unknown-key' | 'missing-property' | 'invalid-value';
  path: string[];
  /** The bad value, or the mapping whose key is unknown or missing. */
  value: unknown;
  /** The shape that `value` should have had. */
  schema: Schema;
}

const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  strictTypes: false,
  ownProperties: true,
  // Each command compiles the schemas anew, and these two passes take longer than they save.
  validateSchema: false,
  code: { optimize: false },
});
for (const [name, format] of Object.entries(textFormats)) {
  ajv.addFormat(name, (text) => format.normalise(text) === text);
}

const validators = new WeakMap<Schema, ValidateFunction>();

function toFault(error: ErrorObject): ShapeFault {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'));
  const about = { value: error.data, schema: error.parentSchema as Schema };
  const { additionalProperty, missingProperty } = error.params as Record<string, string>;
  if (additionalProperty !== undefined) {
    return { code: 'unknown-key', path: [...path, additionalProperty], ...about };
  }
  if (missingProperty !== undefined) {
    return { code: 'missing-property', path: [...path, missingProperty], ...about };
  }
  return { code: 'invalid-value', path, ...about };
}

/** Every way in which a value departs from a shape, once for each place. */
export function shapeFaults(schema: Schema, value: unknown): ShapeFault[] {
  const validate = validators.get(schema) ?? ajv.compile(schema);
  validators.set(schema, validate);
  if (validate(value)) return [];
  // The last error at a place is the widest: a union's comes after those of its alternatives.
  const faults = (validate.errors ?? []).map(toFault);
  return [...new Map(faults.map((fault) => [fault.path.join('\n'), fault])).values()];
}

/** `fields[2]` or `parameters.group.type`. */
export function formatPath(path: readonly string[]): string {
  return path
    .map((part, index) => (/^\d+$/.test(part) ? `[${part}]` : index > 0 ? `.${part}` : part))
    .join('');
}

/** `owner` reads like `the field "Stage"`. `otherKeys` are keys that a reader takes beside these. */
export function explainFault(fault: ShapeFault, owner: string, otherKeys: string[] = []): string {
  const { path, value, schema } = fault;
  const key = path.at(-1) ?? '';
  const property = show(formatPath(path));
  switch (fault.code) {
    case 'unknown-key': {
      const known = [...Object.keys(schema.properties ?? {}), ...otherKeys];
      return `Unknown key ${property} in ${owner}.${suggestOrList(key, known)}`;
    }
    case 'missing-property':
      return `Missing ${property} in ${owner}: expected ${describeShape(memberOf(schema, key) ?? {})}.`;
    case 'invalid-value': {
      const names = schema.enum ?? schema.anyOf?.flatMap((option) => option.enum ?? []) ?? [];
      const hint = typeof value === 'string' ? suggest(value, names) : '';
      const subject = path.length > 0 ? `${property} in ${owner}` : owner;
      return `Invalid ${subject}: found ${show(value)}, expected ${describeShape(schema)}.${hint}`;
    }
  }
}
