import { concatenate, type objectTokens, type Text, type Token } from '../../model/expression.ts';

export interface TokenScope {
  /** What a parameter stands for, or undefined if that cannot be told. So too for the others. */
  parameter(key: string): Text | undefined;
  resource(key: string): Text | undefined;
  /** The URL of a list of the template, by its title. */
  listUrl(title: Text): Text | undefined;
  fieldTitle(name: string): Text | undefined;
  /** Lower-case names of localizations, each of which makes `{Name:Key}` a token. */
  resourceNames: ReadonlySet<string>;
  /** Is told of each real PnP token that Sitewright cannot resolve. */
  unresolved(token: string): void;
}

type Meaning = (argument: string, scope: TokenScope) => Text | undefined;

const fact = ($token: Exclude<Token, { of: unknown }>['$token']): Text => ({ $token });
const catalog = (name: string): Text =>
  concatenate([fact('siteCollectionUrl'), `/_catalogs/${name}`]);

// An "encoded" id has %2D for each hyphen, which means the same in an address.
const alone = new Map<string, Text>([
  ['site', fact('siteUrl')],
  ['siteid', fact('siteId')],
  ['siteidencoded', fact('siteId')],
  ['sitetitle', fact('siteTitle')],
  ['sitename', fact('siteTitle')],
  ['groupsitetitle', fact('groupSiteTitle')],
  ['groupsitename', fact('groupSiteTitle')],
  ['webname', fact('siteUrlName')],
  ['sitecollection', fact('siteCollectionUrl')],
  ['sitecollectionid', fact('siteCollectionId')],
  ['sitecollectionidencoded', fact('siteCollectionId')],
  ['hosturl', fact('hostUrl')],
  ['fqdn', fact('hostName')],
  ['masterpagecatalog', catalog('masterpage')],
  ['themecatalog', catalog('theme')],
  ['sitecollectiontermstoreid', fact('termStoreId')],
  ['keywordstermstoreid', fact('termStoreId')],
  ['associatedownergroupid', { $token: 'groupId', of: '$Owners' }],
  ['associatedmembergroupid', { $token: 'groupId', of: '$Members' }],
  ['associatedvisitorgroupid', { $token: 'groupId', of: '$Visitors' }],
  ['currentuserid', fact('currentUserId')],
  ['currentuserloginname', fact('currentUser')],
  ['currentuserfullname', fact('currentUserName')],
  ['everyone', 'c:0(.s|true'],
  ['everyonebutexternalusers', fact('everyoneExceptExternal')],
]);

function about(
  $token: (typeof objectTokens)[number],
  respell = (argument: string): string => argument,
): Meaning {
  return (argument, scope) => ({ $token, of: readTokens(respell(argument), scope) });
}

/** Puts a slash for the first separator that stands outside all braces. */
function slashAt(separator: string, text: string): string {
  let depth = 0;
  const at = text.split('').findIndex((character) => {
    depth += character === '{' ? 1 : character === '}' ? -1 : 0;
    return depth === 0 && character === separator;
  });
  return at < 0 ? text : `${text.slice(0, at)}/${text.slice(at + 1)}`;
}

/** For tokens whose argument must come to plain text. */
function byKey(look: (key: string, scope: TokenScope) => Text | undefined): Meaning {
  return (argument, scope) => {
    const key = readTokens(argument, scope);
    return typeof key === 'string' ? look(key, scope) : undefined;
  };
}

const levelNames = new Map([
  ['administrator', 'Full Control'],
  ['webdesigner', 'Design'],
  ['editor', 'Edit'],
  ['contributor', 'Contribute'],
  ['reader', 'Read'],
]);

const resource = byKey((key, scope) => scope.resource(key));
const inSite = (path: string): string => path.replace(/^\{site\}\//i, '');
const fileId = about('fileId', inSite);

const withArgument = new Map<string, Meaning>([
  ['parameter', byKey((key, scope) => scope.parameter(key))],
  ...['loc', 'localize', 'localization', 'resource', 'res'].map((it) => [it, resource] as const),
  ['listid', about('listId')],
  [
    'listurl',
    (argument, scope) => {
      const of = readTokens(argument, scope);
      return scope.listUrl(of) ?? { $token: 'listUrl', of };
    },
  ],
  ['viewid', about('viewId', (argument) => slashAt(',', argument))],
  ['contenttypeid', about('contentTypeId')],
  ['fieldid', about('fieldId')],
  ['fieldtitle', byKey((name, scope) => scope.fieldTitle(name))],
  ['fileuniqueid', fileId],
  ['fileuniqueidencoded', fileId],
  ['pageuniqueid', fileId],
  ['pageuniqueidencoded', fileId],
  ['filelistitemid', about('fileItemId', inSite)],
  ['groupid', about('groupId')],
  ['roledefinition', byKey((kind) => levelNames.get(kind.toLowerCase()))],
  // SharePoint Online has one term store, whatever it is called.
  ['termstoreid', () => fact('termStoreId')],
  [
    'termsetid',
    about('termSetId', (path) =>
      slashAt(':', path.replace(/^\{sitecollectiontermgroupname\}:/i, '')),
    ),
  ],
  ['sitecollectiontermsetid', about('termSetId')],
]);

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

// PnP's other tokens. Anything else in braces is text: a GUID, JSON, or SharePoint's {ItemId}.
const othersAlone = words(`associatedownergroup associatedmembergroup associatedvisitorgroup
  sitecollectionconnectedoffice365groupid siteowner authenticationrealm realm
  sitecollectiontermgroupid sitecollectiontermgroupname`);

const othersWithArgument = words(`listcontenttypeid webpartid o365groupid roledefinitionid
  propertybagvalue storageentityvalue apppackageid sitedesignid sitescriptid sequencesiteurl
  sequencesiteid sequencesitecollectionid sequencesitegroupid sequencesitetoken webhookparam`);

/** For each opening brace that has one, the position of its closing brace. */
function matchBraces(text: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    const start = brace === '}' ? open.pop() : undefined;
    if (start !== undefined) pairs.set(start, index);
  }
  return pairs;
}

/** What the text between two braces stands for, or undefined if it is no token. */
function readToken(inner: string, scope: TokenScope): Text | undefined {
  const [, head, argument] = /^(\$|[^:{}]+:)([^]+)$/.exec(inner) ?? [];
  const name = head === '$' ? 'parameter' : (head?.slice(0, -1) ?? inner).toLowerCase();
  const giveUp = (): string => {
    scope.unresolved(`{${inner}}`);
    return `{${inner}}`;
  };

  if (argument === undefined) return othersAlone.has(name) ? giveUp() : alone.get(name);
  // `{$…}` also occurs in XSLT and scripts, where what follows is rarely a plain name.
  if (head === '$' && !/^[\w.-]+$/.test(argument)) return undefined;
  const meaning = withArgument.get(name) ?? (scope.resourceNames.has(name) ? resource : undefined);
  if (meaning) return meaning(argument, scope) ?? giveUp();
  return othersWithArgument.has(name) ? giveUp() : undefined;
}

/** Turns the PnP tokens in a text into expressions. Their names ignore case, and they nest. */
export function readTokens(text: string, scope: TokenScope): Text {
  const parts: Text[] = [];
  let done = 0;
  for (const [start, end] of [...matchBraces(text)].sort(([a], [b]) => a - b)) {
    const token = start < done ? undefined : readToken(text.slice(start + 1, end), scope);
    if (token === undefined) continue;
    parts.push(text.slice(done, start), token);
    done = end + 1;
  }
  return concatenate([...parts, text.slice(done)]);
}

/** Whether a text holds any of PnP's tokens. */
export function holdsTokens(text: string, resourceNames: ReadonlySet<string>): boolean {
  let isUnresolved = false;
  const nothing = (): undefined => undefined;
  const read = readTokens(text, {
    parameter: nothing,
    resource: nothing,
    listUrl: nothing,
    fieldTitle: nothing,
    resourceNames,
    unresolved: () => (isUnresolved = true),
  });
  return isUnresolved || read !== text;
}
