import { secretPrefix } from './expression.ts';
import type { Parameter } from './solution.ts';

export type JsonSchema = Record<string, unknown>;

export const schemaDialect = 'http://json-schema.org/draft-07/schema#';

const byType: Record<Parameter['type'], JsonSchema> = {
  string: { type: 'string' },
  integer: { type: 'integer' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  enum: { type: 'string' },
  guid: { type: 'string', format: 'uuid' },
  url: { type: 'string', format: 'uri-reference' },
  date: { type: 'string', format: 'date' },
  file: { type: 'string', contentEncoding: 'base64' },
  secret: { type: 'string', pattern: `^${secretPrefix}\\w+$` },
};

export function isRequired(parameter: Parameter): boolean {
  return parameter.default === undefined && (parameter.required ?? true);
}

function propertyFor(parameter: Parameter): JsonSchema {
  const { type, min, max, choices, required: _, ...same } = parameter;
  const range =
    type === 'date' ? { formatMinimum: min, formatMaximum: max } : { minimum: min, maximum: max };
  const hasTime =
    type === 'date' && [same.default, min, max].some((it) => String(it).includes('T'));
  const schema = {
    ...byType[type],
    ...(hasTime && { format: 'date-time' }),
    ...same,
    ...range,
    enum: choices,
  };
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

/** The values of some parameters as a JSON Schema, for building forms. */
export function parameterSchema(parameters: Record<string, Parameter>, title: string): JsonSchema {
  const entries = Object.entries(parameters);
  return {
    $schema: schemaDialect,
    title,
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, it]) => [name, propertyFor(it)])),
    required: entries.filter(([, it]) => isRequired(it)).map(([name]) => name),
    additionalProperties: false,
  };
}
