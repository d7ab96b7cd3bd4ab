import { fullMessage, translate } from '../../errors/translate.ts';

/** One finding of `sitewright doctor`. */
export interface Check {
  area: 'storage' | 'function' | 'token' | 'site';
  status: 'ok' | 'warning' | 'failed' | 'skipped';
  message: string;
  /** How to mend it, where the message does not say. */
  remedy?: string;
}

/** Asks whoever deploys, which may be the function app, to check a site or else itself. */
export interface CheckupRequest {
  operation: 'checkup';
  site?: string;
}

/** Sitewright's own errors say what to do already. */
export function failedCheck(area: Check['area'], thrown: unknown, opening = ''): Check {
  const text = fullMessage(translate(thrown));
  return { area, status: 'failed', message: opening + text.replace(/\s+/g, ' ') };
}
