import { isDeepStrictEqual } from 'node:util';
import { kindsUnder } from '../kinds.ts';
import type { Declaration, ModelNode } from '../node.ts';
import type { Parameter } from '../solution.ts';
import { show } from '../wording.ts';
import type { ModelJson } from './types.ts';

/** What a builder has been given so far. */
export interface Draft {
  root: ModelNode;
  declarations: Set<Declaration>;
}

// A registered symbol, because a library of models may bring its own copy of this package.
export const draftKey = Symbol.for('sitewright.draft');

export function newDraft(children: ModelNode[] = [], declarations: Declaration[] = []): Draft {
  return { root: { kind: 'site', definition: {}, children }, declarations: new Set(declarations) };
}

export function draftOf(model: unknown): Draft | undefined {
  const isObject = typeof model === 'object' && model !== null;
  return isObject ? (Reflect.get(model, draftKey) as Draft | undefined) : undefined;
}

/** Children in the order of the kinds, as YAML gives them, so that the format makes no difference. */
export function nodesUnder({ kind, children }: ModelNode): ModelNode[] {
  return [...kindsUnder(kind).values()]
    .flatMap(({ name }) => children.filter((child) => child.kind === name))
    .map((child) => ({ ...child, children: nodesUnder(child) }));
}

/** A declaration that has only a type refers to one that is made in full elsewhere. */
export function isBare(parameter: object): boolean {
  return Object.keys(parameter).length === 1;
}

export function parametersOf({ declarations }: Draft): Record<string, Parameter> {
  const parameters = new Map<string, Declaration['parameter']>();
  for (const { name, parameter } of declarations) {
    const known = parameters.get(name) ?? parameter;
    const agree = isBare(known) || isBare(parameter) || isDeepStrictEqual(known, parameter);
    if (!agree || known.type !== parameter.type) {
      throw new Error(`The parameter ${show(name)} is declared twice, in different ways.`);
    }
    parameters.set(name, isBare(known) ? parameter : known);
  }
  return Object.fromEntries(parameters) as unknown as Record<string, Parameter>;
}

function nodeJson({ kind, definition, host, children }: ModelNode): Record<string, unknown> {
  const groups = [...kindsUnder(kind)].flatMap(([key, { name, single }]) => {
    const nodes = children.filter((it) => it.kind === name).map(nodeJson);
    return nodes.length > 0 ? [[key, single ? nodes[0] : nodes] as const] : [];
  });
  return { ...definition, ...(host && { host }), ...Object.fromEntries(groups) };
}

export function draftJson(draft: Draft): ModelJson {
  const parameters = draft.declarations.size > 0 && { parameters: parametersOf(draft) };
  return structuredClone({ ...parameters, ...nodeJson(draft.root) });
}
