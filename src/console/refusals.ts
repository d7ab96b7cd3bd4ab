import { InvalidInput, SitewrightError } from '../errors/sitewright-error.ts';

interface Refusal {
  meaning: string;
  codes: string[];
}

export const refusals: Record<number, Refusal> = {
  400: {
    meaning: "The request, or a parameter's value, is not valid.",
    codes: ['bad-request', 'bad-site-url', 'bad-package-id', 'bad-version', 'unknown-environment'],
  },
  401: { meaning: 'Nobody is signed in.', codes: ['not-signed-in'] },
  403: {
    meaning: 'The role is missing, the request is from another site, or the site is not allowed.',
    codes: ['no-role', 'cross-site', 'site-not-allowed'],
  },
  404: { meaning: 'There is no such thing.', codes: ['not-found'] },
  409: {
    meaning: 'Things no longer stand as the request assumes.',
    codes: ['plan-changed', 'nothing-to-continue'],
  },
  413: { meaning: 'The body is too large.', codes: ['too-large'] },
  415: { meaning: 'The body is not JSON.', codes: ['not-json'] },
  500: { meaning: "An unforeseen fault, which is in the app's log.", codes: [] },
  502: { meaning: 'SharePoint or storage failed, or holds something unreadable.', codes: [] },
  503: { meaning: "The app's sign-in is not switched on.", codes: ['sign-in-off'] },
};

export function statusFor(thrown: unknown): number {
  if (thrown instanceof InvalidInput) return 400;
  if (!(thrown instanceof SitewrightError)) return 500;
  const found = Object.entries(refusals).find(([, { codes }]) => codes.includes(thrown.code));
  return Number(found?.[0] ?? 502);
}
