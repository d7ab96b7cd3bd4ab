import { findLocale, languages } from './locales.ts';
import type { Model, ModelNode } from './node.ts';
import type { Solution } from './solution.ts';

export function nodesInAnyLanguage({ children, variants = {} }: Model): ModelNode[] {
  return [children, ...Object.values(variants)].flat();
}

/** The solution that a site in this language gets. */
export function inLanguage(solution: Solution, lcid: number): Solution {
  const tag = findLocale(lcid, languages)?.tag ?? '';
  const models = solution.models.map(({ variants, ...model }) => ({
    ...model,
    children: variants?.[tag] ?? model.children,
  }));
  return { ...solution, models };
}
