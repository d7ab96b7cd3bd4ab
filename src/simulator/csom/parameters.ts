import type { Entity } from '../entity.ts';
import { own } from '../json.ts';
import { convert } from '../values.ts';
import { elementsOf, textOf, type Xml } from '../xml.ts';
import { valueTypes } from './registry.ts';
import { noSuchType, schemaError } from './request.ts';

/** Reads a `Parameter`, or a `Property` or `Object` inside one. */
export function readParameter(node: Xml, resolve: (pathId: string) => Entity | null): unknown {
  const { Type, TypeId, ObjectPathId, Name = 'Parameter' } = node.attributes;
  if (ObjectPathId) return resolve(ObjectPathId);
  const members = (): Record<string, unknown> =>
    Object.fromEntries(
      elementsOf(node).map((member) => [
        member.attributes.Name ?? '',
        readParameter(member, resolve),
      ]),
    );
  if (TypeId) {
    const type = own(valueTypes, TypeId.toLowerCase());
    if (!type) throw noSuchType(TypeId);
    // REST spells a path as its one member, and the methods are shared with REST.
    return type === 'SP.ResourcePath' ? members().DecodedUrl : members();
  }

  const text = textOf(node);
  switch (Type) {
    case 'Null':
      return null;
    case 'String':
    case 'Base64Binary':
      return text;
    case 'Array':
      return elementsOf(node).map((member) => readParameter(member, resolve));
    case 'Dictionary':
      return members();
    case 'Boolean':
      return convert(own({ true: true, false: false }, text.toLowerCase()) ?? text, Type, Name);
    case 'Enum':
    case 'Int32':
      return convert(text, 'Int32', Name);
    case 'Int16':
    case 'UInt16':
    case 'UInt32':
    case 'Int64':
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
