import type { Context, Properties, Property } from './entity.ts';
import { type Json, mapValues, type Values } from './json.ts';
import type { ValueType } from './values.ts';

type Getter<T> = (target: T, context: Context) => Json;

export function computed<T>(get: Getter<T>, type?: ValueType): Property<T> {
  return { get, type };
}

export function constants<T>(values: Values, type?: ValueType): Properties<T> {
  return mapValues(values, (value) => ({ get: () => value, type }));
}

/** Writable properties that are simply stored. Each takes its type from its default. */
export function settings<T>(defaults: Values, stored: (target: T) => Values): Properties<T> {
  return mapValues(defaults, (fallback, name) => ({
    get: (target: T) => stored(target)[name] ?? fallback,
    type:
      typeof fallback === 'boolean' ? 'Boolean' : typeof fallback === 'number' ? 'Int32' : 'String',
    writable: true,
  }));
}

/** Properties that come back only when they are selected. */
export function optional<T>(properties: Properties<T>): Properties<T> {
  return mapValues(properties, (property) => ({ ...property, optional: true }));
}

export function resourcePath<T>(get: (target: T, context: Context) => string): Property<T> {
  return computed((target, context) => ({ DecodedUrl: get(target, context) }), 'SP.ResourcePath');
}

/** A string inside a REST address. */
export function quoted(text: string): string {
  return `'${encodeURIComponent(text.replaceAll("'", "''")).replaceAll('%2F', '/')}'`;
}
