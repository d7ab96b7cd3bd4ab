import { SitewrightError } from '../errors/sitewright-error.ts';
import { showRange } from './range.ts';

/** A package as dependencies see it, whether it is on the site or in a gallery. */
export interface Dependant {
  id: string;
  version: string;
  /** Package ids with NuGet version ranges. */
  dependencies?: Record<string, string>;
}

/** One package's need for another. */
export interface Demand {
  id: string;
  range: string;
  /** From the package that was asked for to the one with this need. */
  chain: Dependant[];
}

export function keyOf({ id }: { id: string }): string {
  return id.toLowerCase();
}

/** By id, so that a solution and its package install things in the same order. */
export function demandsOf(dependant: Dependant, above: Dependant[] = []): Demand[] {
  const chain = [...above, dependant];
  return Object.entries(dependant.dependencies ?? {})
    .map(([id, range]) => ({ id, range, chain }))
    .toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** `A 1.0.0 -> B 2.1.0 -> C [1.0,2.0)` */
export function showDemand({ id, range, chain }: Demand): string {
  const links = chain.map((link) => `${link.id} ${link.version}`);
  return [...links, `${id} ${showRange(range)}`].join(' -> ');
}

export function isCircular(demand: Demand): boolean {
  return demand.chain.some((link) => keyOf(link) === keyOf(demand));
}

export function cycleError(demand: Demand): SitewrightError {
  const message = `The dependencies form a cycle: ${showDemand(demand)}. Remove one of them.`;
  return new SitewrightError('dependency-cycle', message);
}

/** The root and all that it needs among `packages`, each after its own dependencies. */
export function dependenciesFirst<T extends Dependant>(root: T, packages: Map<string, T>): T[] {
  const ordered = new Set<T>();
  function visit(dependant: T, above: Dependant[]): void {
    for (const demand of demandsOf(dependant, above)) {
      if (isCircular(demand)) throw cycleError(demand);
      const needed = packages.get(keyOf(demand));
      if (needed && !ordered.has(needed)) visit(needed, demand.chain);
    }
    ordered.add(dependant);
  }
  visit(root, []);
  return [...ordered];
}
