// What SharePoint puts into a site's lists itself. Whatever differs from these tables is exported,
// so an entry that is wrong for some site costs a few lines of YAML and loses nothing.
import { listTemplates } from '../../model/kinds/list.ts';
import type { LiveList } from '../live/lists.ts';
import { leafOf } from '../values.ts';
import type { Properties } from './nodes.ts';

const systemUrls = [
  /^(_catalogs\/|metapack-gallery$)/i,
  /^(Access Requests|IWConvertedForms|PreservationHoldLibrary|Sharing Links|Translation Packages)$/i,
  /^Lists\/(ContentTypeSyncLog|PublishedFeed|SharePointHome\w+|TaxonomyHiddenList|DO_NOT_DELETE.*)$/i,
];

export function isSystemList({ url, IsCatalog, Hidden, BaseTemplate }: LiveList): boolean {
  const isOrdinary = Object.values<number>(listTemplates).includes(BaseTemplate);
  return IsCatalog || systemUrls.some((it) => it.test(url)) || (Hidden === true && !isOrdinary);
}

/** The libraries of a new site, and how they differ from a library that someone adds. */
const startingLibraries = new Map<string, Properties>([
  ['shared documents', { title: 'Documents' }],
  ['formservertemplates', { title: 'Form Templates' }],
  ['siteassets', { title: 'Site Assets' }],
  ['sitepages', { title: 'Site Pages', contentTypesEnabled: true, minorVersions: true }],
  ['style library', { title: 'Style Library' }],
]);

export function isStartingLibrary(url: string): boolean {
  return startingLibraries.has(url.toLowerCase());
}

export function usualSettings({ url, BaseType, BaseTemplate }: LiveList): Properties {
  const isLibrary = BaseType === 1;
  return {
    title: leafOf(url),
    attachments: !isLibrary && BaseTemplate !== 102 && BaseTemplate !== 103,
    folderCreation: isLibrary,
    versioning: BaseTemplate !== 102,
    majorVersionLimit: isLibrary ? 500 : 50,
    draftVisibility: 'Reader',
    gridEditing: true,
    experience: 'Auto',
    direction: 'None',
    readSecurity: 'All',
    writeSecurity: 'All',
    ...startingLibraries.get(url.toLowerCase()),
  };
}

const richMedia = '0x0101009148F5A04DDD49CBA7127AADA5FB792B00';

/** By template, without Folder. */
export const startingContentTypes: Record<number, string[] | undefined> = {
  100: ['0x01'],
  101: ['0x0101'],
  102: ['0x01'],
  103: ['0x0105'],
  104: ['0x0104'],
  105: ['0x0106'],
  106: ['0x0102'],
  107: ['0x0108', '0x012004'],
  108: ['0x012002', '0x0107'],
  109: ['0x010102'],
  119: ['0x010108', '0x01010901', '0x0101009D1CB255DA76424F860D91F20E6C4118'],
  171: ['0x0108'],
  851: [
    `${richMedia}AADE34325A8B49CDA8BB4DB53328F214`,
    `${richMedia}6973ACD696DC4858A76371B2FB2F439A`,
  ],
  1100: ['0x0103'],
};

export interface StartingView {
  file: string;
  title: string;
  fields: string[];
}

function view(file: string, title: string, fields: string): StartingView {
  return { file: `${file}.aspx`, title, fields: fields.split(' ').filter(Boolean) };
}

const documents = 'DocIcon LinkFilename Modified Editor';
const events = 'fRecurrence WorkspaceLink LinkTitle Location EventDate EndDate fAllDayEvent';
const tasks = [
  view('AllItems', 'All Tasks', 'LinkTitle AssignedTo Status Priority DueDate PercentComplete'),
];

/** The visible views by template, the default first. */
// prettier-ignore
export const startingViews: Record<number, StartingView[] | undefined> = {
  100: [view('AllItems', 'All Items', 'LinkTitle')],
  101: [view('AllItems', 'All Documents', documents)],
  102: [view('overview', 'Overview', ''), view('AllItems', 'All Responses', 'Author Modified')],
  103: [view('AllItems', 'All Links', 'DocIcon Edit URLwMenu Comments')],
  104: [view('AllItems', 'All items', 'LinkTitle Modified')],
  105: [view('AllItems', 'All contacts', 'LinkTitle FirstName Company WorkPhone HomePhone EMail')],
  106: [
    view('calendar', 'Calendar', 'EventDate EndDate fRecurrence EventType Title Location Description fAllDayEvent'),
    view('AllItems', 'All Events', events),
    view('MyItems', 'Current Events', events),
  ],
  107: tasks,
  108: [view('AllItems', 'Subject', 'LinkDiscussionTitle Author ItemChildCount DiscussionLastUpdated')],
  109: [
    view('Thumbnails', 'Thumbnails', documents),
    view('AllItems', 'All Pictures', 'DocIcon LinkFilename ImageSize FileSizeDisplay Modified'),
  ],
  119: [view('AllPages', 'All Pages', documents)],
  171: tasks,
  851: [view('Thumbnails', 'Thumbnails', documents), view('AllItems', 'All Assets', documents)],
  1100: [view('AllItems', 'All Issues', 'LinkIssueIDNoMenu LinkTitle AssignedTo Status Priority DueDate')],
};

/** The hidden views behind SharePoint's own pages. */
export const systemViews = /^(repair|Combine|Thumbnails|mod-view|my-sub|Upload)\.aspx$/i;
