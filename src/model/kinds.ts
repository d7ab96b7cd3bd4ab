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

export function kindNamed(name: string): Kind | undefined {
  return kinds.find((kind) => kind.name === name);
}
