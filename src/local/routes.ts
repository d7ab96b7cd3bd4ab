import { SitewrightError } from '../errors/sitewright-error.ts';

/** The route's parameters, or undefined if the path is not the route's. */
export type RouteMatcher = (path: string) => Record<string, string> | undefined;

const constraints: Record<string, string> = {
  any: '[^/]+',
  alpha: '[a-z]+',
  int: String.raw`-?\d+`,
  guid: String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`,
};

function patternOf(segment: string): string {
  if (!/[{}]/.test(segment)) return `/${segment.replace(/[^\w-]/g, '\\$&')}`;
  const [, rest, name, constraint = 'any', optional] =
    /^\{(\*{1,2})?(\w+)(?::(\w+))?(\?)?\}$/.exec(segment) ?? [];
  const value = rest ? '.+' : constraints[constraint];
  if (!name || !value) {
    const message = `The local Functions host does not imitate the route segment ${segment}.`;
    throw new SitewrightError('not-imitated', message);
  }
  return `(?:/(?<${name}>${value}))${rest || optional ? '?' : ''}`;
}

/** ASP.NET leaves an escaped slash, and any escape that it cannot read, as it is. */
function decode(path: string): string {
  try {
    return decodeURIComponent(path.replace(/%(2f)/gi, '%25$1'));
  } catch {
    return path;
  }
}

/** Understands `{name}`, `{name?}`, `{*rest}` and a few constraints, such as `{name:int}`. */
export function routeMatcher(template: string): RouteMatcher {
  const segments = template.split('/').filter(Boolean);
  const pattern = new RegExp(`^${segments.map(patternOf).join('')}/?$`, 'is');
  return (path) => {
    const match = pattern.exec(decode(path));
    if (!match) return undefined;
    return Object.fromEntries(Object.entries(match.groups ?? {}).filter(([, value]) => value));
  };
}
