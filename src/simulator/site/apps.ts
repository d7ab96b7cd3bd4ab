import type { Site } from './state.ts';
import { rootOf } from './webs.ts';

export interface App {
  /** In lower case, as are the others. */
  id: string;
  productId?: string;
  title: string;
  version: string;
  /** The ids of the web features that installing it activates. */
  features?: string[];
}

declare module './state.ts' {
  interface Site {
    /** The tenant's catalogue. Each site collection has its own, so that tests stay independent. */
    appCatalogue?: App[];
    /** Versions by app id. */
    installedApps?: Record<string, string>;
  }
}

export function appsOf(site: Site): App[] {
  return rootOf(site).appCatalogue ?? [];
}

export function offerApp(site: Site, app: App): void {
  rootOf(site).appCatalogue = [...appsOf(site).filter(({ id }) => id !== app.id), app];
}
