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
] as const;

/** Facts about the list whose URL or title is in `of`. `listUrl` is relative to the site. */
export const listTokens = ['listId', 'listUrl'] as const;

export type Token =
  | { $token: (typeof siteTokens)[number] }
  | { $token: (typeof listTokens)[number]; of: Text }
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
