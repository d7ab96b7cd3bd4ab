import type { Form, Value } from '../../shapes/packages.ts';
import { announce, type Content, h } from '../dom.ts';
import { empty } from '../parts.ts';
import { plural } from '../words.ts';
import { formField } from './field.ts';

export interface ValuesForm {
  content: Content;
  /** Undefined if any field has a fault. The first of those then has the focus. */
  collect(): Promise<Record<string, Value | null> | undefined>;
}

export function valuesForm({ groups, secrets }: Form, largestFileBytes: number): ValuesForm {
  const parts = groups
    .filter(({ fields }) => fields.length > 0)
    .map((group, outer) => ({
      group,
      fields: group.fields.map((field, inner) =>
        formField(field, group, { id: `field-${outer}-${inner}`, secrets, largestFileBytes }),
      ),
    }));
  const cards = parts.map(({ group, fields }) =>
    h(
      'div',
      'card fields',
      group.isDependency &&
        h('h2', '', `${group.package} ${group.version} `, h('span', 'field-note', '(dependency)')),
      fields.map(({ element }) => element),
    ),
  );

  async function collect(): ReturnType<ValuesForm['collect']> {
    const all = parts.flatMap(({ fields }) => fields);
    const readings = await Promise.all(
      all.map(async (field) => ({ field, ...(await field.validate()) })),
    );
    const faulty = readings.filter((each) => 'fault' in each);
    if (faulty.length > 0) {
      announce(`${plural(faulty.length, 'value')} to correct.`);
      faulty[0]?.field.focus();
      return undefined;
    }
    return Object.fromEntries(
      readings.flatMap((each) =>
        'value' in each && each.value !== undefined ? [[each.field.name, each.value]] : [],
      ),
    );
  }
  return { content: cards.length > 0 ? cards : empty('This package has no parameters'), collect };
}
