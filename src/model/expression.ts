/** A parameter's value, filled in when a package is deployed. */
export interface ParameterReference {
  $param: string;
}

/** Facts that only the site knows. URLs are server-relative; ids have no braces. */
export const siteTokens = [
  'siteUrl',
  'siteId',
  'siteTitle',
  'siteCollectionUrl',
  'siteCollectionId',
  'hostUrl',
  'hostName',
  'termStoreId',
  'siteUrlName',
  'groupSiteTitle',
  'currentUser',
  'currentUserId',
  'currentUserName',
  'everyoneExceptExternal',
] as const;

/** These wait for no object, so some kinds can be named by them. */
export const earlyTokens: ReadonlySet<string> = new Set([
  'siteTitle',
  'siteUrlName',
  'groupSiteTitle',
  'currentUser',
  'everyoneExceptExternal',
]);

/** Facts about the object that `of` names. `listUrl` is relative to the site. */
export const objectTokens = [
  'listId',
  'listUrl',
  'viewId',
  'fieldId',
  'contentTypeId',
  'fileId',
  'fileItemId',
  'groupId',
  'termSetId',
] as const;

export type Token =
  | { $token: (typeof siteTokens)[number] }
  | { $token: (typeof objectTokens)[number]; of: Text }
  /** What a secret parameter resolves to: `of` names the setting that holds the secret. */
  | { $token: 'secret'; of: string };

/** A longer text. In a property that holds XML, parts that are expressions are escaped. */
export interface Concatenation {
  $concat: Text[];
}

/** Expressions are objects, never marks inside a string, so a user's text always stays text. */
export type Expression = ParameterReference | Token | Concatenation;

export type Text = string | Expression;

export function isExpression(value: unknown): value is Expression {
  if (typeof value !== 'object' || value === null) return false;
  return '$param' in value || '$token' in value || '$concat' in value;
}

export function holdsExpression(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return isExpression(value) || Object.values(value).some(holdsExpression);
}

/** Joins texts into the simplest one that means the same: a string if no expression remains. */
export function concatenate(texts: Text[]): Text {
  const parts: Text[] = [];
  for (const part of texts.flatMap(partsOf)) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return parts.length > 1 ? { $concat: parts } : (parts[0] ?? '');
}

/** The strings, parameters and tokens of a text, in order. */
export function partsOf(text: Text): (string | ParameterReference | Token)[] {
  return typeof text !== 'string' && '$concat' in text ? text.$concat.flatMap(partsOf) : [text];
}

/** Whether a value from an untrusted source is a string or a well-formed expression. */
export function isText(value: unknown): value is Text {
  if (typeof value === 'string') return true;
  if (!isExpression(value)) return false;
  const { $param, $concat, $token, of } = value as unknown as Record<string, unknown>;
  switch (Object.keys(value).sort().join()) {
    case '$param':
      return typeof $param === 'string';
    case '$concat':
      return Array.isArray($concat) && $concat.every(isText);
    case '$token':
      return siteTokens.some((name) => name === $token);
    case '$token,of':
      if ($token === 'secret') return typeof of === 'string' && isSecretSetting(of);
      return objectTokens.some((name) => name === $token) && isText(of);
    default:
      return false;
  }
}

/** A text with its expressions in braces, for messages and for comparing two of them. */
export function sketch(value: unknown): string | undefined {
  if (!isText(value)) return undefined;
  const parts = partsOf(value).map((part) => {
    if (typeof part === 'string') return part;
    if ('$param' in part) return `{${part.$param}}`;
    return 'of' in part ? `{${part.$token}:${sketch(part.of)}}` : `{${part.$token}}`;
  });
  return parts.join('');
}

/** Only settings with this prefix can be read as secrets, so a package cannot read the others. */
export const secretPrefix = 'SITEWRIGHT_SECRET_';

export function isSecretSetting(name: string): boolean {
  return name.startsWith(secretPrefix) && /^\w+$/.test(name.slice(secretPrefix.length));
}
