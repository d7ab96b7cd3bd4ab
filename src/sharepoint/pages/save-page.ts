import type { Json, Values } from '../../engine/resource.ts';
import { listPath } from '../live/lists.ts';
import type { Site } from '../site.ts';
import { asText } from '../values.ts';
import { patch, post, type RestCall, typed } from '../wire/rest.ts';
import { controlTypes } from './canvas.ts';
import { type LivePage, type PageAddress, pagesLibrary } from './live-page.ts';
import { asValues } from './meaning.ts';
import { bare, savedValues, stateOf } from './page-values.ts';

export const pageType = 'SP.Publishing.SitePage';

export function pageItemPath({ Id }: LivePage, site: Site): string {
  return `${listPath(pagesLibrary, site)}/items(${Id})`;
}

/** Without this entry's flag, the editor would replace a description by the start of the text. */
function withSettings(canvas: Json | undefined, hasDescription: boolean): Json[] {
  const controls = Array.isArray(canvas) ? canvas : [];
  if (controls.length === 0 || controls.some((each) => asValues(each).pageSettingsSlice))
    return controls;
  const pageSettingsSlice = { isDefaultDescription: !hasDescription, isDefaultThumbnail: true };
  return [...controls, { controlType: controlTypes.settings, pageSettingsSlice }];
}

/** Clients send all of these each time, and what becomes of one that is left out is not known. */
function saveBody(page: LivePage, wanted: Values): Json {
  const area = wanted.TitleArea ? asValues(wanted.TitleArea) : undefined;
  const properties: Values = { ...asValues(area?.properties), title: asText(wanted.Title) };
  return typed(pageType, {
    Title: asText(wanted.Title),
    Description: asText(wanted.Description),
    CanvasContent1: JSON.stringify(withSettings(wanted.Canvas, Boolean(wanted.Description))),
    LayoutWebpartsContent: JSON.stringify(area ? [{ ...area, properties }] : []),
    TopicHeader: asText(properties.topicHeader),
    BannerImageUrl: wanted.Thumbnail ?? page.BannerImageUrl,
    AuthorByline: { results: page.AuthorByline ?? [] },
  });
}

/** The last step waits for the others: a batch goes on after a failure, and would publish half a page. */
export async function savePage(
  page: LivePage,
  { draft }: PageAddress,
  values: Values,
  site: Site,
): Promise<void> {
  const live = savedValues(page);
  const changes = Object.entries(values).map(([name, value]) => [name, bare(value)] as const);
  const wanted: Values = { ...live, ...Object.fromEntries(changes) };
  const state = values.State ?? (draft ? 'Draft' : 'Published');
  const [path, item] = [`sitepages/pages(${page.Id})`, pageItemPath(page, site)];

  // Undo takes back a publication. A model that asks for a draft leaves the published version be.
  if (state !== 'Published' && !draft && stateOf(page) === 'Published')
    await site.wire.send(post(`${item}/file/UnPublish(comment='')`));
  if (!page.IsPageCheckedOutToCurrentUser) await site.wire.send(post(`${path}/CheckoutPage`));

  const ifChanged = (name: string, call: RestCall): RestCall[] =>
    wanted[name] === live[name] ? [] : [call];
  const body = saveBody(page, wanted);
  await site.wire.sendAll([
    ...ifChanged('Layout', patch(item, 'SP.ListItem', { PageLayoutType: wanted.Layout ?? null })),
    ...ifChanged('Comments', post(`${item}/SetCommentsDisabled(${!wanted.Comments})`)),
    ...ifChanged('News', post(`${path}/${wanted.News ? 'PromoteToNews' : 'DemoteFromNews'}`)),
    ...(state === 'Draft' ? [] : [post(`${path}/SavePage`, body)]),
  ]);
  if (state === 'Draft') await site.wire.send(post(`${path}/SavePageAsDraft`, body));
  if (state === 'Published') await site.wire.send(post(`${path}/Publish`));
}
