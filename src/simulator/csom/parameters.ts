import type { Entity } from '../entity.ts';
import { invalidQuery } from '../errors.ts';
import { own } from '../json.ts';
import { convert } from '../values.ts';
import { elementsOf, textOf, type Xml } from '../xml.ts';
import { schemaError } from './request.ts';

/** The value objects that a request may pass, by `TypeId`. */
const valueTypes: Record<string, string> = {
  '{168f3091-4554-4f14-8866-b20d48e45b54}': 'SP.ContentTypeCreationInformation',
  '{63fb2c92-8f65-4bbb-a658-b6cd294403f4}': 'SP.FieldLinkCreationInformation',
  '{e247b7fc-095e-4ea4-a4c9-c5d373723d8c}': 'SP.ListCreationInformation',
  '{a265a356-274b-4e6c-b0ef-bbc22bd0969a}': 'SP.ResourcePath',
  '{da0f1e90-296f-480e-bc27-cefe51eff241}': 'SP.ContentTypeId',
};

/** Reads a `Parameter`, or a `Property` or `Object` inside one. */
export function readParameter(node: Xml, resolve: (pathId: string) => Entity | null): unknown {
  const { Type, TypeId, ObjectPathId, Name = 'Parameter' } = node.attributes;
  if (ObjectPathId) return resolve(ObjectPathId);
  if (TypeId) {
    const type = own(valueTypes, TypeId.toLowerCase());
    if (!type) throw invalidQuery(`Cannot find stub for type with id "${TypeId}".`);
    const members = Object.fromEntries(
      elementsOf(node).map((member) => [
        member.attributes.Name ?? '',
        readParameter(member, resolve),
      ]),
    );
    // REST spells a path as its one member, and the methods are shared with REST.
    return type === 'SP.ResourcePath' ? members.DecodedUrl : members;
  }

  const text = textOf(node);
  switch (Type) {
    case 'Null':
      return null;
    case 'String':
      return text;
    case 'Array':
      return elementsOf(node).map((member) => readParameter(member, resolve));
    case 'Boolean':
      return convert(own({ true: true, false: false }, text.toLowerCase()) ?? text, Type, Name);
    case 'Enum':
    case 'Int32':
      return convert(text, 'Int32', Name);
    case 'Number':
    case 'Double':
      return convert(text, 'Double', Name);
    case 'Guid':
    case 'DateTime':
      return convert(text, Type, Name);
    default:
      throw schemaError(`The 'Type' attribute is invalid - The value '${Type}' is not allowed.`);
  }
}
