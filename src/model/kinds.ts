import type { Kind } from './kind.ts';
import { contentTypeBinding } from './kinds/content-type-binding.ts';
import { contentType } from './kinds/content-type.ts';
import { fieldLink } from './kinds/field-link.ts';
import { field } from './kinds/field.ts';
import { listFieldLink } from './kinds/list-field-link.ts';
import { list } from './kinds/list.ts';
import { view } from './kinds/view.ts';

export const kinds = [
  field,
  contentType,
  fieldLink,
  list,
  contentTypeBinding,
  listFieldLink,
  view,
] as const;

/** The kinds that may stand under one (`site` is a model's root), by their keys in YAML. */
export function kindsUnder(parent: string): Map<string, Kind> {
  const children = new Map<string, Kind>();
  for (const kind of kinds as readonly Kind[]) {
    const key = kind.under[parent];
    if (key !== undefined) children.set(key, kind);
  }
  return children;
}

export function kindNamed(name: string): Kind | undefined {
  return kinds.find((kind) => kind.name === name);
}
