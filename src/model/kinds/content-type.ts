import Type, { type Static } from 'typebox';
import { normaliseContentTypeId } from '../ids.ts';
import { closed, flag, type Kind, name, text } from '../kind.ts';

const shape = Type.Object(
  {
    name: name('The name that people see.'),
    id: Type.Optional(
      Type.String({
        description: 'Derived from the parent and the name when left out.',
        format: 'content-type-id',
      }),
    ),
    parent: text('The name or id of the parent. `Item` by default; an `id` implies its parent.'),
    description: text('What the content type is for.'),
    group: text('The group that it is listed under.'),
    hidden: flag('Whether it is left out of the New menu.'),
    documentTemplate: text(
      'The file that new documents start from: a path within the site, or a URL.',
    ),
    pushDown: flag('Whether changes reach child types and lists. True by default.'),
  },
  closed,
);

export type ContentTypeDefinition = Static<typeof shape>;

export const contentType = {
  name: 'contentType',
  label: 'content type',
  under: { site: 'contentTypes' },
  shape,
  namedBy: 'name',
  identifiedBy: ['parent'],
  normalise: ({ parent }) =>
    typeof parent === 'string' ? { parent: normaliseContentTypeId(parent) ?? parent } : {},
} as const satisfies Kind;
