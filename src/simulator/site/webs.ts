import type { Site } from './state.ts';

/** The root web, which holds what a site collection shares: users, groups, permission levels. */
export function rootOf(site: Site): Site {
  return site;
}
