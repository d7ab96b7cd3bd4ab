import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import type { Lease } from './storage.ts';

export const leaseSeconds = 60;
const renewEveryMs = 20_000;
const retryEveryMs = 2_000;
// Short of the whole term, so that the holder has stopped before anyone else can start.
const trustedMs = (leaseSeconds - 5) * 1000;

/** A lock that runs out `leaseSeconds` after it was last renewed. */
export interface Hold {
  /** False when the lock is gone for good. Throws when trying again may help. */
  renew(): Promise<boolean>;
  release(): Promise<void>;
}

/** `askedAt` is when the lock was asked for: its term cannot have started earlier. */
export function keepRenewed(path: string, hold: Hold, askedAt: number): Lease {
  const lost = new AbortController();
  let ended = false;
  let trustedUntil = 0;
  let lastFailure = '';
  let renewal: NodeJS.Timeout | undefined;
  let expiry: NodeJS.Timeout | undefined;

  function end(): void {
    ended = true;
    clearTimeout(renewal);
    clearTimeout(expiry);
  }

  function lose(why: string): void {
    if (ended) return;
    end();
    lost.abort(new SitewrightError('lease-lost', `The lease on ${path} was lost: ${why}`));
  }

  function expire(): void {
    lose(`it could not be renewed in time.${lastFailure}`);
  }

  function renewIn(ms: number): void {
    if (!ended) renewal = setTimeout(() => void renew(), ms).unref();
  }

  function trustFrom(start: number): void {
    if (ended) return;
    trustedUntil = start + trustedMs;
    clearTimeout(expiry);
    expiry = setTimeout(expire, Math.max(0, trustedUntil - Date.now())).unref();
    renewIn(Math.max(0, start + renewEveryMs - Date.now()));
  }

  async function renew(): Promise<void> {
    const start = Date.now();
    // Timers stand still while a machine sleeps; the clock does not.
    if (start >= trustedUntil) return expire();
    try {
      if (await hold.renew()) trustFrom(start);
      else lose('it was broken or taken over.');
    } catch (thrown) {
      lastFailure = ` ${messageOf(thrown)}`;
      renewIn(retryEveryMs);
    }
  }

  trustFrom(askedAt);
  return {
    lost: lost.signal,
    async release() {
      end();
      await hold.release().catch(() => {});
    },
  };
}
