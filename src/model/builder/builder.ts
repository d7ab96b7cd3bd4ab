import type { Source } from '../../errors/diagnostic.ts';
import { checkKind, checkNodes, type RuleCallback, viewOf } from '../custom-rules.ts';
import type { Kind } from '../kind.ts';
import { keyUnder, kindNamed, kinds } from '../kinds.ts';
import type { ModelNode } from '../node.ts';
import { capitalise, listOf, show, withArticle } from '../wording.ts';
import { type Draft, draftJson, draftKey, newDraft, nodesUnder, parametersOf } from './draft.ts';
import { methodNames } from './method-names.ts';
import { callerOf, placesOf } from './places.ts';
import { readDefinition } from './read-definition.ts';
import type { Builder, NewModel, Syntax } from './types.ts';
import { declarationOf } from './values.ts';

/** What a method does, given the line that called it and its arguments. */
type Step = (at: Source | undefined, ...values: unknown[]) => void;

/** What the builders of one model share. */
interface Session {
  draft: Draft;
  syntax: Syntax;
  /** Where the outermost custom method that is running was called. */
  customCall?: Source;
}

/** What a callback added after an `await` would come too late, and be lost in silence. */
function runCallback(callback: unknown, ...values: unknown[]): void {
  if (typeof callback !== 'function') return;
  const result: unknown = callback(...values);
  if (!(result instanceof Promise)) return;
  result.catch(() => undefined);
  throw new Error('A callback cannot be async. Await what it needs before building the model.');
}

/** A fault in what a custom method adds is shown where it was called, not where it is written. */
function placed(node: ModelNode, fallback: Source | undefined, { customCall }: Session): ModelNode {
  const source = node.source ?? fallback;
  const isForeign = customCall && source?.file !== customCall.file;
  return isForeign ? { ...node, source: customCall, sources: {} } : { ...node, source };
}

function addersFor(kind: Kind, parent: ModelNode, session: Session): Record<string, Step> {
  const names = methodNames(kind);
  const add = (given: unknown, callback: unknown, at?: Source, host?: true): void => {
    if (!keyUnder(kind, parent.kind)) {
      const label = (name: string): string => kindNamed(name)?.label ?? name;
      const expected = listOf(Object.keys(kind.under).map(label));
      throw new Error(
        `${capitalise(withArticle(kind.label))} cannot stand under ${withArticle(label(parent.kind))}: expected it under ${withArticle(expected)}.`,
      );
    }
    if (kind.single && parent.children.some((child) => child.kind === kind.name)) {
      throw new Error(`${names.one} is called twice here. Give all of it in one call.`);
    }
    const takesName = host ?? kind.shorthand ?? false;
    const read = readDefinition(kind, given, takesName, session.draft.declarations);
    const node = { ...placed(read, at, session), ...(host && { host }) };
    parent.children.push(node);
    if (typeof callback === 'function') runCallback(callback, builderFor(node, session));
  };
  const one: Step = (at, given, callback) => add(given, callback, at);
  if (kind.single) return { [names.one]: one };
  return {
    [names.one]: one,
    [names.host]: (at, given, callback) => add(given, callback, at, true),
    [names.many]: (at, given) => {
      if (!Array.isArray(given)) throw new Error(`${names.many} takes an array.`);
      for (const [index, item] of given.entries()) {
        add(item, undefined, placesOf(given)?.members[index] ?? at);
      }
    },
  };
}

function builderFor(node: ModelNode, session: Session): object {
  const builder: Record<string, unknown> = { kind: node.kind };
  const chain = (name: string, step: Step): void => {
    builder[name] = function method(...values: unknown[]): object {
      step(callerOf(method), ...values);
      return builder;
    };
  };
  // Every node has every method, so that wrong nesting is explained without a type check too.
  for (const kind of kinds) {
    for (const [name, step] of Object.entries(addersFor(kind, node, session))) chain(name, step);
  }
  for (const [name, method] of Object.entries(session.syntax[node.kind as keyof Syntax] ?? {})) {
    chain(name, (at, ...values) => {
      const outer = session.customCall;
      session.customCall ??= at;
      try {
        runCallback(method, builder, ...values);
      } finally {
        session.customCall = outer;
      }
    });
  }
  return builder;
}

export function modelFor<Custom extends Syntax>(
  draft: Draft,
  syntax: Custom,
): Builder<'site', Custom> {
  const model = builderFor(draft.root, { draft, syntax });
  return Object.assign(model, {
    [draftKey]: draft,
    toJSON: () => draftJson(draft),
    declare(...parameters: unknown[]) {
      for (const given of parameters) {
        const declaration = declarationOf(given);
        if (!declaration) throw new Error(`declare takes parameters: found ${show(given)}.`);
        draft.declarations.add(declaration);
      }
      return model;
    },
    validate(first: string | RuleCallback, second: RuleCallback) {
      const view = viewOf(nodesUnder(draft.root), parametersOf(draft));
      return typeof first === 'string'
        ? checkNodes(view, first, second)
        : checkNodes(view, undefined, first);
    },
  }) as unknown as Builder<'site', Custom>;
}

function checkSyntax(syntax: Syntax): void {
  const taken = new Set([...Object.keys(modelFor(newDraft(), {})), 'then']);
  for (const [kind, methods] of Object.entries(syntax)) {
    checkKind(kind);
    const clash = Object.keys(methods).find((name) => taken.has(name));
    if (clash) throw new Error(`The name ${show(clash)} is taken by the builder. Choose another.`);
  }
}

/**
 * `newSiteModel` and `newWebModel` with methods of your own, which chain like the others.
 *
 * @example
 * const { newSiteModel } = withSyntax({
 *   list: { addNotes: (list, name: string) => list.addField({ name, type: 'Note' }) },
 * });
 */
export function withSyntax<Custom extends Syntax>(
  syntax: Custom,
): Record<'newSiteModel' | 'newWebModel', NewModel<Custom>> {
  checkSyntax(syntax);
  const newModel: NewModel<Custom> = (callback) => {
    const model = modelFor(newDraft(), syntax);
    runCallback(callback, model);
    return model;
  };
  return { newSiteModel: newModel, newWebModel: newModel };
}

/** A model of the site that is deployed to. A `.ts` model file exports one as its default. */
export const newSiteModel: NewModel = withSyntax({}).newSiteModel;

/** The same as `newSiteModel`: a deployment has one target, which is both site and web. */
export const newWebModel: NewModel = newSiteModel;
