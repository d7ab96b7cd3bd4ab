import { vi } from 'vitest';
import { isLoopback } from '../../src/http/http.ts';
import { tokenSource } from '../../src/sharepoint/wire/credentials.ts';
import { normaliseSiteUrl } from '../../src/sharepoint/wire/site-url.ts';
import type { Simulator } from '../../src/simulator/simulator.ts';
import { TestSite } from '../support/sites.ts';

const url = normaliseSiteUrl(process.env.SITEWRIGHT_TEST_SITE ?? '');
const { origin, pathname } = new URL(url);

/** The cases name four people. Each stands for one of the tenant's users. */
const people = ['ann', 'bob', 'cy', 'dee'].map((name) => `${name}@example.com`);
const users = process.env.SITEWRIGHT_TEST_USERS?.toLowerCase().split(/[\s,;]+/) ?? [];
export const hasUsers = users.length >= people.length;

function swap(text: string, from: string[], to: string[]) {
  if (!hasUsers) return text;
  return people.reduce(
    (swapped, _, at) =>
      swapped
        .replaceAll(from[at], to[at])
        .replaceAll(encodeURIComponent(from[at]), encodeURIComponent(to[at])),
    text,
  );
}

export const withUsers = (text: string) => swap(text, people, users);

/** Gives users and the site's own groups the titles that the cases expect. */
function asInCases(key: string, value: any) {
  if (typeof value === 'string' && /^(Owner)?Title$/.test(key)) {
    return value.replace(/^.+ (?=(Owners|Members|Visitors)$)/, 'site0 ');
  }
  const [, person] = /\|(\w+)@example\.com$/.exec(value?.LoginName ?? '') ?? [];
  return person ? { ...value, Title: person } : value;
}

/** Lets the cases' own reads and edits, which use `fetch`, sign in as Sitewright does. */
export function signInFetch() {
  const token = tokenSource(url, process.env);
  const send = fetch;
  vi.stubGlobal('fetch', async (target: string | URL, init: RequestInit = {}) => {
    if (new URL(target).origin !== origin) throw new Error(`${String(target)} is another host's.`);
    const headers = new Headers(init.headers);
    const bearer = await token();
    if (bearer) headers.set('authorization', `Bearer ${bearer}`);
    const reply = await send(withUsers(String(target)), { ...init, headers, redirect: 'error' });
    const isJson = reply.status !== 204 && reply.headers.get('content-type')?.includes('json');
    if (!isJson) return reply;
    const text = swap(await reply.text(), users, people);
    return new Response(text && JSON.stringify(JSON.parse(text, asInCases)), reply);
  });
}

/** A case asked for something that a real site cannot give it. */
export class Unavailable extends Error {}

export class RealSite extends TestSite {
  override readonly name = pathname.slice('/sites/'.length);

  constructor(state: string, allowsScripts: boolean) {
    const known: Partial<Simulator> = {
      siteUrl: () => url,
      setAccess() {
        if (!allowsScripts) throw new Unavailable('the site allows no custom scripts');
      },
    };
    const lacking = () => {
      throw new Unavailable('it reaches inside the simulator');
    };
    const standIn = new Proxy(known, { get: (_, name: keyof Simulator) => known[name] ?? lacking });
    super(standIn as Simulator, state, process.env);
    if (!isLoopback(new URL(url))) this.worker.firstRetryMs = undefined;
  }
}
