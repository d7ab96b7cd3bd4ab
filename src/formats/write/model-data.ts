// The reverse of `data-model.ts`. It knows no kind by name, so a new kind needs nothing here.
import { SitewrightError } from '../../errors/sitewright-error.ts';
import type { Kind } from '../../model/kind.ts';
import { keyUnder, kindNamed, kindsUnder } from '../../model/kinds.ts';
import type { Model, ModelNode } from '../../model/node.ts';

type Mapping = Record<string, unknown>;

/** The name first, then the order of the declaration, which is also that of the manual. */
function propertiesOf({ definition }: ModelNode, kind: Kind): Mapping {
  const keys = [kind.namedBy, ...Object.keys(kind.shape.properties), ...Object.keys(definition)];
  const given = keys.filter((key) => definition[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, definition[key]]));
}

function nodeData(node: ModelNode, kind: Kind): unknown {
  const data: Mapping = {
    ...propertiesOf(node, kind),
    ...(node.host && { host: true }),
    ...childrenData(node.children, kind.name),
  };
  const name = data[kind.namedBy];
  const isBare = kind.shorthand && Object.keys(data).length === 1 && typeof name === 'string';
  return isBare ? name : data;
}

function childrenData(nodes: ModelNode[], parent: string): Mapping {
  for (const node of nodes) {
    const kind = kindNamed(node.kind);
    if (kind && keyUnder(kind, parent) !== undefined) continue;
    throw new SitewrightError('unknown-kind', `YAML has no place for ${node.kind} in ${parent}.`);
  }
  const entries = [...kindsUnder(parent)].flatMap(([key, kind]): [string, unknown][] => {
    const items = nodes.filter((node) => node.kind === kind.name).map((it) => nodeData(it, kind));
    return items.length === 0 ? [] : [[key, kind.single ? items[0] : items]];
  });
  return Object.fromEntries(entries);
}

function hostFor(node: ModelNode, children: ModelNode[]): ModelNode {
  const namedBy = kindNamed(node.kind)?.namedBy;
  if (!namedBy) return { ...node, children };
  const { [namedBy]: name, id } = node.definition;
  return { kind: node.kind, definition: { [namedBy]: name, id }, host: true, children };
}

/** A mapping has room for one node of a single kind. The others go to a later file. */
function takeSurplus(nodes: ModelNode[]): { kept: ModelNode[]; surplus: ModelNode[] } {
  const kept: ModelNode[] = [];
  const surplus: ModelNode[] = [];
  for (const node of nodes) {
    if (kindNamed(node.kind)?.single && kept.some(({ kind }) => kind === node.kind)) {
      surplus.push(node);
      continue;
    }
    const below = takeSurplus(node.children);
    kept.push({ ...node, children: below.kept });
    if (below.surplus.length > 0) surplus.push(hostFor(node, below.surplus));
  }
  return { kept, surplus };
}

function layersOf(nodes: ModelNode[]): Mapping[] {
  const { kept, surplus } = takeSurplus(nodes);
  return [childrenData(kept, 'site'), ...(surplus.length > 0 ? layersOf(surplus) : [])];
}

/** What the YAML files for a model hold. Nearly always one is enough. */
export function modelData({ children, compatibility, variants = {} }: Model): Mapping[] {
  const own = layersOf(children);
  const others = Object.entries(variants).map(([tag, nodes]) => ({ tag, layers: layersOf(nodes) }));
  const length = Math.max(own.length, ...others.map(({ layers }) => layers.length));
  return Array.from({ length }, (_, index) => ({
    ...(compatibility && { compatibility }),
    ...own[index],
    ...(others.length > 0 && {
      variants: Object.fromEntries(others.map(({ tag, layers }) => [tag, layers[index] ?? {}])),
    }),
  }));
}
