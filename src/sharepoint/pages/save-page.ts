import type { Json, Values } from '../../engine/resource.ts';
import { listPath } from '../live/lists.ts';
import type { Site } from '../site.ts';
import { asText, asValues, sameText } from '../values.ts';
import { patch, post, type RestCall, typed } from '../wire/rest.ts';
import { controlTypes, titleAreaOf } from './canvas.ts';
import { type LivePage, type PageAddress, pagesLibrary } from './live-page.ts';
import { titleAreaMeaning } from './meaning.ts';
import { bare, samePageValue, savedValues, stateOf } from './page-values.ts';

export const pageType = 'SP.Publishing.SitePage';

/** The column is read-only to all but a system update. */
function markAsTemplate({ Id }: LivePage, site: Site): Promise<void> {
  return site.wire.csom((web) => {
    const item = web.get('GetList', `${site.path}/${pagesLibrary}`).get('GetItemById', Id);
    item.call('SetFieldValue', '_SPSitePageFlags', ';#Template;#');
    item.call('SystemUpdate');
  });
}

export function pageItemPath({ Id }: LivePage, site: Site): string {
  return `${listPath(pagesLibrary, site)}/items(${Id})`;
}

/** Without this entry's flag, the editor would replace a description by the start of the text. */
function withSettings(wanted: Values, live: Values): Json[] {
  const all = Array.isArray(wanted.Canvas) ? wanted.Canvas.map(asValues) : [];
  const given = all.find(({ pageSettingsSlice }) => pageSettingsSlice);
  if (all.length === 0 || (given && sameText(wanted.Description ?? '', live.Description ?? '')))
    return all;
  const pageSettingsSlice = {
    isDefaultThumbnail: true,
    ...asValues(given?.pageSettingsSlice),
    isDefaultDescription: !wanted.Description,
  };
  const settings = { controlType: controlTypes.settings, ...given, pageSettingsSlice };
  return [...all.filter((control) => control !== given), settings];
}

/** Clients send all of these each time, and what becomes of one that is left out is not known. */
function saveBody(page: LivePage, wanted: Values): Json {
  const area = wanted.TitleArea ? asValues(wanted.TitleArea) : undefined;
  const properties: Values = { ...asValues(area?.properties), title: asText(wanted.Title) };
  const thumbnail = wanted.Thumbnail ?? (isNew(page) && titleAreaMeaning(area).image);
  return typed(pageType, {
    Title: asText(wanted.Title),
    Description: asText(wanted.Description),
    CanvasContent1: JSON.stringify(withSettings(wanted, savedValues(page))),
    LayoutWebpartsContent: JSON.stringify(area ? [{ ...area, properties }] : []),
    TopicHeader: asText(properties.topicHeader),
    BannerImageUrl: thumbnail || page.BannerImageUrl,
    AuthorByline: { results: page.AuthorByline ?? [] },
  });
}

/** Made, and never checked in. */
function isNew(page: LivePage): boolean {
  return page.IsPageCheckedOutToCurrentUser && page.Version === '0.1';
}

/** The state to end in. Where the step does not say, it is the one before the check-out. */
function finalState(page: LivePage, { draft }: PageAddress, values: Values): Json {
  const asModelled = draft ? 'Draft' : 'Published';
  return values.State ?? (page.IsPageCheckedOutToCurrentUser ? asModelled : stateOf(page));
}

/** The last step waits for the others: a batch goes on after a failure, and would publish half a page. */
export async function savePage(
  page: LivePage,
  address: PageAddress,
  values: Values,
  site: Site,
): Promise<void> {
  const live = savedValues(page);
  const changes = Object.entries(values).map(([name, value]) => [name, bare(value)] as const);
  const wanted: Values = { ...live, ...Object.fromEntries(changes) };
  // A page in a folder starts without a layout, and its creation may have been cut off there.
  if (isNew(page)) wanted.Layout ||= 'Article';
  if (isNew(page) && wanted.Layout === 'Article') wanted.TitleArea ??= titleAreaOf({});
  const state = finalState(page, address, values);
  const [path, item] = [`sitepages/pages(${page.Id})`, pageItemPath(page, site)];

  if (isNew(page) && address.template && !page.IsTemplate) await markAsTemplate(page, site);
  // Undo takes back a publication. A model that asks for a draft leaves the published version be.
  if (state !== 'Published' && !address.draft && stateOf(page) === 'Published')
    await site.wire.send(post(`${item}/file/UnPublish(comment='')`));
  if (!page.IsPageCheckedOutToCurrentUser) await site.wire.send(post(`${path}/CheckoutPage`));

  const differs = (name: string): boolean =>
    !samePageValue(name, wanted[name] ?? null, live[name] ?? null);
  const when = (condition: boolean, call: RestCall): RestCall[] => (condition ? [call] : []);
  const isRewritten =
    ['Title', 'Description', 'TitleArea', 'Canvas'].some(differs) ||
    Boolean(wanted.TitleArea) !== Boolean(live.TitleArea);
  const body = saveBody(page, wanted);
  const layout = { PageLayoutType: wanted.Layout ?? null };
  await site.wire.sendAll([
    ...when(differs('Layout'), patch(item, 'SP.ListItem', layout)),
    ...when(differs('Comments'), post(`${item}/SetCommentsDisabled(${!wanted.Comments})`)),
    ...when(differs('News'), post(`${path}/${wanted.News ? 'PromoteToNews' : 'DemoteFromNews'}`)),
    ...when(isRewritten && state !== 'Draft', post(`${path}/SavePage`, body)),
  ]);
  if (state === 'Draft') await site.wire.send(post(`${path}/SavePageAsDraft`, body));
  if (state === 'Published') await site.wire.send(post(`${path}/Publish`));
}
