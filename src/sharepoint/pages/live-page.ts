import type { Json, Subject } from '../../engine/resource.ts';
import { translate } from '../../errors/translate.ts';
import { pageFileName } from '../../model/kinds/page.ts';
import type { Scope } from '../describer.ts';
import { type Site, unlessMissing } from '../site.ts';
import { sameName } from '../values.ts';
import { literal } from '../wire/rest.ts';

/** Its URL is the same in every language. */
export const pagesLibrary = 'SitePages';

export interface PageAddress {
  /** Relative to the site, such as `SitePages/About.aspx`. */
  path: string;
  /** The model replaces what people have written. */
  overwrite?: boolean;
  /** The model saves changes without publishing them. */
  draft?: boolean;
  /** A new page is marked as a template. */
  template?: boolean;
}

export interface LivePage {
  Id: number;
  UniqueId: string;
  Title: string | null;
  Description: string | null;
  PageLayoutType: string | null;
  PromotedState: number;
  CommentsDisabled: boolean;
  CommentCount: number;
  IsPageCheckedOutToCurrentUser: boolean;
  IsTemplate?: boolean;
  /** Such as `1.0` for a published page and `1.2` for a draft. */
  Version: string;
  CanvasContent1: string | null;
  LayoutWebpartsContent: string | null;
  BannerImageUrl: string | null;
  TopicHeader: string | null;
  AuthorByline: Json[] | null;
}

export function pageSubject(path: string): Subject<PageAddress> {
  return { kind: 'page', id: `page:${path.toLowerCase()}`, key: path, address: { path } };
}

export function pagePathOf(name: string): string {
  return `${pagesLibrary}/${pageFileName(name)}`;
}

/** The page of the model that has this path within the site. */
export function modelledPage(path: string, { nodes }: Scope): Subject<PageAddress> | undefined {
  const isThere = nodes.some(
    ({ kind, definition: { name } }) =>
      kind === 'page' && typeof name === 'string' && sameName(pagePathOf(name), path),
  );
  return isThere ? pageSubject(path) : undefined;
}

/** The pages API refuses to read a wiki or web part page. */
export function pageAt(path: string, site: Site): Promise<LivePage | 'classic' | undefined> {
  return site.remember(pageSubject(path).id, async () => {
    try {
      const url = literal(path);
      return await unlessMissing(site.wire.get<LivePage>(`sitepages/pages/GetByUrl(${url})`));
    } catch (thrown) {
      if (translate(thrown).code === 'classic-page') return 'classic';
      throw thrown;
    }
  });
}

export async function modernPageAt(path: string, site: Site): Promise<LivePage | undefined> {
  const found = await pageAt(path, site);
  return found === 'classic' ? undefined : found;
}
