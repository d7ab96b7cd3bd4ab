import type { Shape } from '../entity.ts';
import { badArgument, refused } from '../errors.ts';
import { own, spelling } from '../json.ts';
import { invalidExpression } from './address.ts';

/** `$select` and `$expand` as one tree. */
export interface Selection {
  selected: boolean;
  expanded: boolean;
  members: Map<string, Selection>;
}

/** A selection checked against a type, in that type's spelling. */
export interface Projection {
  /** Whether the default properties are wanted. */
  all: boolean;
  names: Set<string>;
  expansions: Map<string, Selection>;
}

function emptySelection(): Selection {
  return { selected: false, expanded: false, members: new Map() };
}

export function parseSelection(query: URLSearchParams): Selection {
  const root = emptySelection();
  for (const [option, mark] of [
    ['$select', 'selected'],
    ['$expand', 'expanded'],
  ] as const) {
    for (const path of query.get(option)?.split(',') ?? []) {
      if (!path.trim()) continue;
      let node = root;
      for (const name of path.trim().split('/')) {
        const member = node.members.get(name) ?? emptySelection();
        node.members.set(name, member);
        member[mark] = true;
        node = member;
      }
    }
  }
  return root;
}

/** The type's spelling of a property or link that a query names. */
export function memberName(shape: Shape<never>, name: string): string {
  if (shape.isOpen) {
    if (own(shape.properties, name) ?? own(shape.links, name)) return name;
    throw badArgument(`The field or property '${name}' does not exist.`);
  }
  const found = spelling(shape.properties, name) ?? spelling(shape.links, name);
  if (!found) throw invalidExpression(name);
  return found;
}

export function project(selection: Selection, shape: Shape<never>): Projection {
  const { members } = selection;
  const all = members.has('*') || ![...members.values()].some((member) => member.selected);
  const projection: Projection = { all, names: new Set(), expansions: new Map() };

  for (const [written, member] of members) {
    if (written === '*') continue;
    const name = memberName(shape, written);
    const isLookup = shape.isOpen && own(shape.properties, `${name}Id`) && name !== 'ContentType';
    if (isLookup && own(shape.links, name) && !(member.expanded && member.members.size)) {
      throw refused(
        `The query to field '${name}' is not valid. The $select query string must specify the target fields and the $expand query string must contains ${name}.`,
        -1,
        400,
      );
    }
    if (member.expanded && own(shape.links, name)) projection.expansions.set(name, member);
    else projection.names.add(name);
  }
  return projection;
}
