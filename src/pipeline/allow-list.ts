import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Settings } from '../sharepoint/wire/credentials.ts';
import { normaliseSiteUrl } from '../sharepoint/wire/site-url.ts';

/** An entry is a site's URL, or the start of one up to a `*` that stands after the host. */
function admits(entry: string, site: string): boolean {
  const prefix = /^(https?:\/\/[^/*]+\/[^*]*)\*$/i.exec(entry)?.[1];
  if (prefix) return `${site}/`.startsWith(new URL(prefix).href.toLowerCase());
  return normaliseSiteUrl(entry).toLowerCase() === site;
}

/** Throws unless the function app may deploy to the site. Without a list, it may deploy nowhere. */
export function checkAllowed(site: string, settings: Settings): void {
  const entries = settings.SITEWRIGHT_ALLOWED_SITES?.split(/[\s,;]+/).filter(Boolean) ?? [];
  // A stored request may not have come from our own code, so its spelling is checked too.
  const isPlain = normaliseSiteUrl(site) === site;
  if (isPlain && entries.some((entry) => admits(entry, site.toLowerCase()))) return;
  throw new SitewrightError(
    'site-not-allowed',
    `The function app may not deploy to ${site}. Add it to the app's setting SITEWRIGHT_ALLOWED_SITES.`,
  );
}
