import { concatenate, type siteTokens, type Text } from '../../model/expression.ts';

const resolvable = new Map<string, (typeof siteTokens)[number]>([
  ['site', 'siteUrl'],
  ['siteid', 'siteId'],
  ['sitetitle', 'siteTitle'],
  ['sitename', 'siteTitle'],
  ['sitecollection', 'siteCollectionUrl'],
  ['sitecollectionid', 'siteCollectionId'],
  ['hosturl', 'hostUrl'],
  ['fqdn', 'hostName'],
]);

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

// PnP's other tokens. Anything else in braces is text: a GUID, JSON, or SharePoint's {ItemId}.
const othersAlone = words(`siteidencoded sitecollectionidencoded groupsitetitle groupsitename
  webname masterpagecatalog themecatalog associatedownergroup associatedmembergroup
  associatedvisitorgroup associatedownergroupid associatedmembergroupid associatedvisitorgroupid
  sitecollectionconnectedoffice365groupid currentuserid currentuserloginname currentuserfullname
  siteowner everyone everyonebutexternalusers authenticationrealm realm sitecollectiontermstoreid
  keywordstermstoreid sitecollectiontermgroupid sitecollectiontermgroupname guid now`);

const othersWithArgument = words(`loc localize localization resource res viewid contenttypeid
  listcontenttypeid fieldid fieldtitle fileuniqueid fileuniqueidencoded pageuniqueid
  pageuniqueidencoded filelistitemid webpartid groupid o365groupid roledefinition roledefinitionid
  termstoreid termsetid sitecollectiontermsetid propertybagvalue storageentityvalue apppackageid
  sitedesignid sitescriptid sequencesiteurl sequencesiteid sequencesitecollectionid
  sequencesitegroupid sequencesitetoken webhookparam`);

export interface TokenScope {
  /** What a parameter stands for, or undefined if that cannot be told. */
  parameter(key: string): Text | undefined;
  /** Lower-case names of localizations, each of which makes `{Name:Key}` a token. */
  resourceNames: ReadonlySet<string>;
  /** Is told of each real PnP token that Sitewright cannot resolve. */
  unresolved(token: string): void;
}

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

  if (argument === undefined) {
    const token = resolvable.get(name);
    if (token) return { $token: token };
    return othersAlone.has(name) ? giveUp() : undefined;
  }
  if (name === 'listid' || name === 'listurl') {
    return { $token: name === 'listid' ? 'listId' : 'listUrl', of: readTokens(argument, scope) };
  }
  // `{$…}` also occurs in XSLT and scripts, where what follows is rarely a plain name.
  if (head === '$' && !/^[\w.-]+$/.test(argument)) return undefined;
  if (name === 'parameter') {
    return (argument.includes('{') ? undefined : scope.parameter(argument)) ?? giveUp();
  }
  return othersWithArgument.has(name) || scope.resourceNames.has(name) ? giveUp() : undefined;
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
