import type { Pace } from '../engine/pace.ts';
import type { Driver, Resource, Values } from '../engine/resource.ts';
import { Fault } from '../errors/fault.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { Connection } from './wire/connection.ts';
import { type Settings, tokenSource } from './wire/credentials.ts';
import { Transport } from './wire/transport.ts';

export interface SiteResource<Address> extends Resource<Address, Site> {
  /** Whether a value is XML, in which a secret must be escaped. */
  holdsXml?(property: string): boolean;
}

export interface SiteOptions {
  url: string;
  settings: Settings;
  pace: Pace;
  resources: SiteResource<unknown>[];
  resolve(values: Values, site: Site): Promise<Values>;
}

interface Page<T> {
  value: T[];
  'odata.nextLink'?: string;
}

/** One SharePoint site for the length of one job. What is read is remembered until a write. */
export class Site implements Driver {
  readonly url: string;
  /** Server-relative and decoded; empty for a site at the root of its host. */
  readonly path: string;
  readonly wire: Connection;
  readonly settings: Settings;
  /** The content of the files that steps upload, by SHA-256. Journals hold only the hash. */
  readonly contents = new Map<string, Uint8Array>();
  readonly #options: SiteOptions;
  readonly #resources: Map<string, SiteResource<unknown>>;
  readonly #memory = new Map<string, Promise<unknown>>();

  constructor(options: SiteOptions) {
    const { url, settings, pace, resources } = options;
    this.url = url;
    this.settings = settings;
    this.path = decodeURIComponent(new URL(url).pathname).replace(/\/$/, '');
    const transport = new Transport(url, tokenSource(url, settings), pace);
    this.wire = new Connection(transport, () => this.refresh());
    this.#options = options;
    this.#resources = new Map(resources.map((resource) => [resource.kind, resource]));
  }

  resource(kind: string): Resource<unknown, Driver> {
    const resource = this.#resources.get(kind);
    if (resource) return resource;
    throw new SitewrightError(
      'unknown-kind',
      `This version of Sitewright does not know the kind "${kind}". Upgrade it.`,
    );
  }

  resolve(values: Values): Promise<Values> {
    return this.#options.resolve(values, this);
  }

  refresh(): void {
    this.#memory.clear();
  }

  /** Loads something once, however many ask for it. */
  remember<T>(key: string, load: () => Promise<T>): Promise<T> {
    if (!this.#memory.has(key)) {
      const loading = load();
      this.#memory.set(key, loading);
      loading.catch(() => this.#memory.delete(key));
    }
    return this.#memory.get(key) as Promise<T>;
  }

  /** A collection, page by page. */
  async *pages<T>(path: string): AsyncGenerator<T[]> {
    for (let next: string | undefined = path; next;) {
      const page: Page<T> = await this.wire.get<Page<T>>(next);
      yield page.value;
      next = page['odata.nextLink'];
    }
  }

  async all<T>(path: string): Promise<T[]> {
    const pages: T[][] = [];
    for await (const page of this.pages<T>(path)) pages.push(page);
    return pages.flat();
  }
}

export async function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.original.status === 404) return undefined;
    throw thrown;
  }
}
