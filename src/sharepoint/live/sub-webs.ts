import type { Site } from '../site.ts';
import { sameName } from '../values.ts';

export interface LiveSubWeb {
  ServerRelativeUrl: string;
  Title: string;
  Description: string;
  WebTemplate: string;
  Configuration: number;
  Language: number;
}

/** The libraries that a web template brings, which have these URLs in most languages. */
export const startingLibraries = ['Shared Documents', 'SiteAssets', 'SitePages'];

const select = 'ServerRelativeUrl,Title,Description,WebTemplate,Configuration,Language';

/** What its parent says of a sub web, which costs one call for all of them. */
export async function liveSubWeb({ parent, path }: Site): Promise<LiveSubWeb | undefined> {
  const webs = await parent?.remember('sub web details', () =>
    parent.all<LiveSubWeb>(`web/webs?$select=${select}`),
  );
  return webs?.find(({ ServerRelativeUrl }) => sameName(ServerRelativeUrl, path));
}

/** Every web below this one, parents first. */
export async function descendantsOf(site: Site): Promise<Site[]> {
  const children = (await site.subWebNames()).map((name) => site.subWeb(name));
  return [...children, ...(await Promise.all(children.map(descendantsOf))).flat()];
}
