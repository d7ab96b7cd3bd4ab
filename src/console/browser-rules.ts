import { SitewrightError } from '../errors/sitewright-error.ts';

const contentPolicy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // With no policy allowed, the browser itself refuses to make markup of any text.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
];

/** On every reply, refusals included. */
export const securityHeaders = {
  'cache-control': 'no-store',
  'content-security-policy': contentPolicy.join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  // App Service's own check against forgery refuses a POST that does not say where it is from.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function isFromElsewhere(headers: Pick<Headers, 'get'>, url: URL): boolean {
  // Preferred, since it stays right behind a proxy that changes the host.
  const relation = headers.get('sec-fetch-site');
  if (relation !== null) return relation !== 'same-origin' && relation !== 'none';
  const origin = headers.get('origin');
  return origin !== null && !(URL.canParse(origin) && new URL(origin).host === url.host);
}

/** A browser sends the sign-in cookie whichever page makes the request. */
export function checkSameSite(method: string, headers: Pick<Headers, 'get'>, url: URL): void {
  if (isFromElsewhere(headers, url)) {
    throw new SitewrightError('cross-site', 'The console takes requests only from its own page.');
  }
  // No form can send this type, and no other site's script can without leave.
  if (method !== 'GET' && !/^application\/json\s*(;|$)/i.test(headers.get('content-type') ?? '')) {
    throw new SitewrightError('not-json', 'The body must have the type application/json.');
  }
}
