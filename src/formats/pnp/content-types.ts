import { contentType } from '../../model/kinds/content-type.ts';
import { fieldLink } from '../../model/kinds/field-link.ts';
import type { ModelNode } from '../../model/node.ts';
import type { Element } from '../../xml/xml.ts';
import { Draft, labelOf } from './draft.ts';
import { attributeOf } from './elements.ts';
import { draftFieldRef } from './fields.ts';
import { off, on, type Template } from './template.ts';

function readFieldLink(template: Template, element: Element, owner: string): ModelNode[] {
  const draft = draftFieldRef(template, fieldLink, element, owner, (key) =>
    template.leftOut.has(key),
  );
  draft.take('Required', 'required', false);
  draft.take('Hidden', 'hidden', false);
  return draft.finish({ idleAt: { UpdateChildren: on, Remove: off } });
}

export function readContentType(template: Template, element: Element): ModelNode[] {
  const draft = new Draft(template, contentType, element, labelOf(contentType, element, 'Name'));
  draft.take('Name', 'name');
  draft.take('ID', 'id');
  draft.take('Description', 'description');
  draft.take('Group', 'group');
  draft.take('Hidden', 'hidden', false);

  const links = template
    .items(element, 'FieldRefs', 'FieldRef', draft.label)
    .flatMap((link) => readFieldLink(template, link, draft.label));
  const nodes = draft.finish(
    {
      // PnP overwrites by deleting and recreating. Updating in place serves the same end.
      attributes: ['Overwrite'],
      idleAt: { Sealed: off, ReadOnly: off, UpdateChildren: on },
      children: ['FieldRefs'],
    },
    links,
  );
  const id = attributeOf(element, 'ID');
  if (nodes.length === 0 && id) template.leftOut.add(id.toLowerCase());
  return nodes;
}
