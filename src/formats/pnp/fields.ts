import { builtInField } from '../../model/built-ins.ts';
import { normaliseGuid } from '../../model/ids.ts';
import type { Kind } from '../../model/kind.ts';
import { field } from '../../model/kinds/field.ts';
import type { ModelNode } from '../../model/node.ts';
import type { Element } from '../../xml/xml.ts';
import { outerCaml } from './caml.ts';
import { Draft, labelOf } from './draft.ts';
import { attributeOf } from './elements.ts';
import type { Template } from './template.ts';

const xmlAttributes = {
  // These describe the site that the template was taken from, and SharePoint sets them anew.
  drop: ['SourceID', 'ColName', 'ColName2', 'RowOrdinal', 'RowOrdinal2', 'Version', 'WebId'],
  optional: ['DisplayName', 'Description', 'Group', 'Title'],
};

/** The keys under which a field, or a reference to one, is found in a set of what was left out. */
export function fieldKeys(element: Element): string[] {
  const id = normaliseGuid(attributeOf(element, 'ID') ?? '');
  return [id, attributeOf(element, 'Name')?.toLowerCase()].filter((key) => key !== undefined);
}

function readField(template: Template, element: Element, owner?: string): ModelNode[] {
  const draft = new Draft(template, field, element, labelOf(field, element, 'Name', owner));
  if (/^TaxonomyFieldType/i.test(attributeOf(element, 'Type') ?? '')) {
    template.report(`${draft.label}, a taxonomy field`, element);
    return [];
  }
  const xml = outerCaml(template, element, draft.label, xmlAttributes);
  if (xml === undefined) return [];
  draft.take(attributeOf(element, 'Name') ? 'Name' : 'StaticName', 'name');
  draft.take('ID', 'id');
  draft.set('xml', xml, element);

  const { id, name } = draft.definition;
  if (typeof id === 'string' && typeof name === 'string') template.fieldNames.set(id, name);
  return draft.nodes();
}

/** Adds the keys of those that cannot be deployed to `leftOut`. */
export function readFields(
  template: Template,
  elements: Element[],
  leftOut: Set<string>,
  owner?: string,
): ModelNode[] {
  return elements.flatMap((element) => {
    const nodes = readField(template, element, owner);
    if (nodes.length === 0) for (const key of fieldKeys(element)) leftOut.add(key);
    return nodes;
  });
}

/** Starts on a FieldRef of a content type or a list. Its id says which field is meant. */
export function draftFieldRef(
  template: Template,
  kind: Kind,
  element: Element,
  owner: string,
  isLeftOut: (key: string) => boolean,
): Draft {
  const draft = new Draft(template, kind, element, labelOf(kind, element, 'Name', owner));
  draft.take('ID', 'id');
  draft.take('Name', 'name');
  const { definition } = draft;
  const { id } = definition;
  const knownName =
    typeof id === 'string' && (template.fieldNames.get(id) ?? builtInField(id)?.name);
  if (id !== undefined) definition.name ??= knownName || id;

  const [key] = fieldKeys(element);
  if (key !== undefined && isLeftOut(key)) {
    template.report(`${draft.label}, whose field is left out`, element);
    draft.abandon();
  }
  return draft;
}
