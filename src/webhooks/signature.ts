import { createHmac, timingSafeEqual } from 'node:crypto';
import { SitewrightError } from '../errors/sitewright-error.ts';

export interface HeaderSource {
  get(name: string): string | null | undefined;
}

const toleranceSeconds = 5 * 60;
const leastKeyBytes = 24;

/** A setting lists the old and the new secret while one replaces the other. */
export function secretsIn(setting = ''): string[] {
  return setting.split(/[\s,]+/).filter(Boolean);
}

function keyOf(secret: string): Buffer {
  const encoded = secret.trim().replace(/^whsec_/, '');
  const key = Buffer.from(encoded, 'base64');
  // Node skips what it cannot decode, so a pass phrase would pass for a key.
  const isBase64 = key.toString('base64').replaceAll('=', '') === encoded.replace(/={1,2}$/, '');
  if (isBase64 && key.length >= leastKeyBytes) return key;
  throw new SitewrightError(
    'bad-secret',
    `The webhook secret is ${isBase64 ? 'too short' : 'not base64'}. Expected whsec_ followed by ` +
      `at least ${leastKeyBytes} random bytes in base64, as from "openssl rand -base64 32".`,
  );
}

function signatureOf(
  key: Buffer,
  id: string,
  timestamp: string,
  body: Uint8Array | string,
): string {
  return `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest('base64')}`;
}

function isSame(a: string, b: string): boolean {
  const [first, second] = [Buffer.from(a), Buffer.from(b)];
  return first.length === second.length && timingSafeEqual(first, second);
}

/** The value of the `webhook-signature` header, as Standard Webhooks defines it. */
export function sign(
  secret: string,
  id: string,
  timestampSeconds: number,
  body: Uint8Array | string,
): string {
  return signatureOf(keyOf(secret), id, String(timestampSeconds), body);
}

/**
 * Any one of the secrets may have signed, which lets them be rotated. A replay within the
 * tolerance passes: the caller must act on each id only once. `now` is a date or milliseconds.
 */
export function verify(
  secrets: string[],
  headers: HeaderSource,
  body: Uint8Array,
  now: Date | number = Date.now(),
): { id: string } {
  if (secrets.length === 0) throw new SitewrightError('bad-secret', 'No webhook secret is set.');
  const keys = secrets.map(keyOf);

  const header = (name: string, form: RegExp): string => {
    const value = headers.get(name);
    if (value && form.test(value)) return value;
    throw new SitewrightError('bad-signature', `The ${name} header is missing or malformed.`);
  };
  const id = header('webhook-id', /^[!-~]{1,256}$/);
  const timestamp = header('webhook-timestamp', /^\d{1,15}$/);
  const offered = header('webhook-signature', /\S/).split(/,? +/);

  const expected = keys.map((key) => signatureOf(key, id, timestamp, body));
  if (!expected.some((signature) => offered.some((each) => isSame(signature, each)))) {
    throw new SitewrightError(
      'bad-signature',
      'The signature does not match. Check the secret, and sign the exact bytes that are sent.',
    );
  }
  if (!(Math.abs(Number(now) / 1000 - Number(timestamp)) <= toleranceSeconds)) {
    throw new SitewrightError(
      'stale-timestamp',
      `The webhook-timestamp ${timestamp} is more than ${toleranceSeconds} seconds from now. ` +
        'Sign each attempt with the current time, in seconds.',
    );
  }
  return { id };
}

/** GitHub signs the body alone, with the secret as it was typed. No header can be trusted. */
export function verifyGitHub(secrets: string[], headers: HeaderSource, body: Uint8Array): void {
  const offered = headers.get('x-hub-signature-256');
  if (!offered) {
    throw new SitewrightError(
      'bad-signature',
      'The X-Hub-Signature-256 header is missing. Give the webhook a secret on GitHub.',
    );
  }
  const signatureBy = (secret: string): string =>
    `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  if (secrets.some((secret) => isSame(signatureBy(secret), offered))) return;
  throw new SitewrightError(
    'bad-signature',
    'The signature does not match. Check that GitHub and the function app have the same secret.',
  );
}
