import { SitewrightError } from '../../errors/sitewright-error.ts';
import { show } from '../../model/wording.ts';
import type { Settings } from '../outside.ts';

const usualIntervalMs = 50_000;

/** The servers that this process could not reach, so that later calls fail at once. */
const listed = new Map<string, { at: number; intervalMs: number }>();

export function exclusionInterval(settings: Settings): number {
  const given = settings.SITEWRIGHT_CONNECTION_EXCLUSION_INTERVAL?.trim();
  if (!given) return usualIntervalMs;
  if (/^\d+$/.test(given)) return Number(given);
  const message = `Invalid SITEWRIGHT_CONNECTION_EXCLUSION_INTERVAL: found ${show(given)}, expected milliseconds.`;
  throw new SitewrightError('bad-setting', message);
}

/** For how much longer a call with this interval leaves the server alone. */
export function excludedForMs(server: string, intervalMs: number): number {
  const entry = listed.get(server);
  return entry ? Math.max(0, entry.at + Math.min(intervalMs, entry.intervalMs) - Date.now()) : 0;
}

export function listServer(server: string, intervalMs: number): void {
  if (intervalMs > 0) listed.set(server, { at: Date.now(), intervalMs });
}

export function unlistServer(server: string): void {
  listed.delete(server);
}
