import { SitewrightError } from '../errors/sitewright-error.ts';
import {
  cycleError,
  type Demand,
  demandsOf,
  type Dependant,
  dependenciesFirst,
  isCircular,
  keyOf,
  showDemand,
} from './demands.ts';
import { type Available, availableVersions, describeStock } from './galleries/find.ts';
import type { Gallery } from './galleries/gallery.ts';
import type { Package } from './package.ts';
import { namesPrerelease, satisfies } from './range.ts';
import { compareVersions, isPrerelease } from './version.ts';

export type Installed = Dependant;

export interface ResolveOptions {
  /** Whether a dependency may be a prerelease although nothing in its chain is one. */
  prerelease?: boolean;
}

/** Without an item, it is installed and stays. */
type Choice = Dependant & { item?: Package };
type Choices = Map<string, Choice>;

/** Why some choices lead nowhere. */
interface DeadEnd {
  error: SitewrightError;
  /** Only another version of one of these could help. */
  blamed: Set<string>;
  /** The packages whose chosen version some range ruled out. */
  outgrown: Set<string>;
  /** Another version would have met the ranges, so this is not the reason to report. */
  isAvoidable?: boolean;
}

/**
 * What to install, dependencies first and `root` last. An installed dependency stays as it is
 * unless a range rules it out, and is never downgraded. Otherwise the lowest version that suits
 * everyone is taken, as NuGet does, so that a new release of a dependency changes no deployment.
 * Nothing is chosen that an installed package's range forbids.
 */
export async function resolve(
  root: Package,
  installed: Installed[],
  galleries: Gallery[],
  options: ResolveOptions = {},
): Promise<Package[]> {
  const first: Choice = { ...root.solution.metadata, item: root };
  const search = new Search(installed, galleries, options);
  const found = await search.meet(demandsOf(first), 0, new Map([[keyOf(first), first]]));
  if ('error' in found) throw found.error;
  return dependenciesFirst(first, found).flatMap(({ item }) => item ?? []);
}

function deadEnd(error: SitewrightError, demands: Demand[]): DeadEnd {
  const blamed = demands.flatMap((demand) => [demand, ...demand.chain]).map(keyOf);
  return { error, blamed: new Set(blamed), outgrown: new Set() };
}

function merged(earlier: DeadEnd | undefined, later: DeadEnd): DeadEnd {
  if (!earlier) return later;
  return {
    ...(earlier.isAvoidable ? later : earlier),
    blamed: new Set([...earlier.blamed, ...later.blamed]),
    outgrown: new Set([...earlier.outgrown, ...later.outgrown]),
  };
}

function suits(version: string, demands: Demand[]): boolean {
  return demands.every(({ range }) => satisfies(version, range));
}

function isUpgrade(version: string, present: Installed | undefined): boolean {
  return !present || compareVersions(version, present.version) > 0;
}

class Search {
  readonly #installed: Map<string, Installed>;
  readonly #galleries: Gallery[];
  readonly #options: ResolveOptions;
  readonly #stock = new Map<string, Available[]>();

  constructor(installed: Installed[], galleries: Gallery[], options: ResolveOptions) {
    this.#installed = new Map(installed.map((each) => [keyOf(each), each]));
    this.#galleries = galleries;
    this.#options = options;
  }

  /** Meets the demands from `next` on. Those before it are met by `chosen`. */
  async meet(demands: Demand[], next: number, chosen: Choices): Promise<Choices | DeadEnd> {
    const demand = demands[next];
    if (!demand) return this.#brokenDependant(demands, chosen) ?? chosen;
    if (isCircular(demand)) return deadEnd(cycleError(demand), [demand]);
    const key = keyOf(demand);
    const rivals = demands.filter((each) => keyOf(each) === key && !isCircular(each));
    const made = chosen.get(key);
    if (made && suits(made.version, [demand])) return this.meet(demands, next + 1, chosen);
    if (made) return { ...(await this.#unmet(demand, rivals)), outgrown: new Set([key]) };

    let failed: DeadEnd | undefined;
    for await (const choice of this.#choices(demand, rivals)) {
      const wider = [...demands, ...demandsOf(choice, demand.chain)];
      const result = await this.meet(wider, next + 1, new Map(chosen).set(key, choice));
      if (!('error' in result) || !result.blamed.has(key)) return result;
      failed = merged(failed, result);
      if (!choice.item && !result.outgrown.has(key)) break;
    }
    if (!failed) return this.#unmet(demand, rivals);
    // Whoever narrowed the choice has a part in its failure.
    return merged(failed, { ...deadEnd(failed.error, rivals), isAvoidable: failed.isAvoidable });
  }

  /** The galleries are asked only once the installed version has proved not to do. */
  async *#choices(demand: Demand, rivals: Demand[]): AsyncGenerator<Choice> {
    const present = this.#installed.get(keyOf(demand));
    if (present && suits(present.version, rivals)) yield present;
    for (const candidate of await this.#candidates(demand, rivals)) {
      const item = await candidate.open();
      yield { ...item.solution.metadata, item };
    }
  }

  async #available(demand: Demand): Promise<Available[]> {
    const key = keyOf(demand);
    const found = this.#stock.get(key) ?? (await availableVersions(demand.id, this.#galleries));
    this.#stock.set(key, found);
    return found;
  }

  /** Best first: unlisted versions, and prereleases that no range names, are last resorts. */
  async #candidates(demand: Demand, rivals: Demand[]): Promise<Available[]> {
    const present = this.#installed.get(keyOf(demand));
    const isNamed = rivals.some(({ range }) => namesPrerelease(range));
    const isAllowed =
      isNamed ||
      this.#options.prerelease ||
      rivals.some(({ chain }) => chain.some(({ version }) => isPrerelease(version)));
    const rank = ({ version, unlisted }: Available): number =>
      (unlisted ? 2 : 0) + (isPrerelease(version) && !isNamed ? 1 : 0);
    return (await this.#available(demand))
      .filter(({ version }) => suits(version, rivals) && (isAllowed || !isPrerelease(version)))
      .filter(({ version }) => isUpgrade(version, present))
      .toSorted((a, b) => rank(a) - rank(b));
  }

  async #unmet(demand: Demand, rivals: Demand[]): Promise<DeadEnd> {
    const { id } = demand;
    const present = this.#installed.get(keyOf(demand));
    const available = await this.#available(demand);
    const isAvoidable = (await this.#candidates(demand, rivals)).length > 0;
    const fitting = available.filter(({ version }) => suits(version, rivals));
    const isNewer = ({ version }: Available): boolean => isUpgrade(version, present);

    const isConflict = rivals.length > 1 || present !== undefined;
    const headline = isConflict
      ? `No version of ${id} can be installed that suits:`
      : `${id} is not installed on the site, and is needed by:`;
    const notes = [
      present && `The site has ${id} ${present.version}.`,
      describeStock(id, available, this.#galleries),
      !fitting.every(isNewer) && 'A dependency is never downgraded: roll it back first.',
      !isAvoidable && fitting.some(isNewer) && 'Add --prerelease to allow a prerelease.',
    ];
    const lines = [headline, ...rivals.map((each) => `  ${showDemand(each)}`)];
    const message = [...lines, notes.filter(Boolean).join(' ')].join('\n');
    const code = isConflict ? 'dependency-conflict' : 'missing-dependency';
    return { ...deadEnd(new SitewrightError(code, message), rivals), isAvoidable };
  }

  #brokenDependant(demands: Demand[], chosen: Choices): DeadEnd | undefined {
    const staying = [...this.#installed.values()].filter((each) => !chosen.get(keyOf(each))?.item);
    for (const need of staying.flatMap((dependant) => demandsOf(dependant))) {
      const made = chosen.get(keyOf(need));
      if (!made?.item || suits(made.version, [need])) continue;
      const reasons = demands.filter((each) => keyOf(each) === keyOf(need));
      const message = [
        `${made.id} ${made.version} would break a package that is installed:`,
        `  ${showDemand(need)} (installed)`,
        ...reasons.map((each) => `  ${showDemand(each)}`),
        `Update or uninstall ${need.chain[0]?.id} first.`,
      ].join('\n');
      return deadEnd(new SitewrightError('dependency-conflict', message), [need, ...reasons]);
    }
    return undefined;
  }
}
