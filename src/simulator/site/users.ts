import { refused } from '../errors.ts';
import { sameText } from '../json.ts';
import type { Site, User } from './state.ts';
import { rootOf } from './webs.ts';

declare module './state.ts' {
  interface Site {
    lastPrincipalId?: number;
  }
  interface User {
    /** Set for an Entra group or the like, which has no e-mail address. */
    login?: string;
    isAdministrator?: boolean;
  }
}

const claim = 'i:0#.f|membership|';
const groupClaim =
  /^(c:0\(\.s\|true|c:0-\.f\|rolemanager\|s-[\d-]+|c:0(t\.c\|tenant|o\.c\|federateddirectoryclaimprovider)\|[\da-f-]{36}(_o)?)$/i;

/** Every request comes from this user. */
export const caller: User = {
  id: 1,
  email: 'admin@contoso.onmicrosoft.com',
  title: 'Site administrator',
};

export function isAdministrator(user: User): boolean {
  return user.id === caller.id || user.isAdministrator === true;
}

/** It is also found by its English title, as PnPjs's live tests rely on. */
const everyoneInTenant = {
  title: 'Everyone except external users',
  login: 'c:0-.f|rolemanager|spo-grid-all-users/6b1f0c52-3d7e-4a19-9c84-5e2a7d90f3b6',
  email: '',
};

export function loginOf({ email, login }: User): string {
  return login ?? claim + email;
}

/** Users and groups share one series of ids, in which 3 to 5 are the site's first groups. */
export function nextPrincipalId(site: Site): number {
  const root = rootOf(site);
  const last = root.lastPrincipalId ?? root.users.length;
  root.lastPrincipalId = last === 2 ? 6 : last + 1;
  return root.lastPrincipalId;
}

/** The directory has every Entra group, and every e-mail address outside the domain `.invalid`. */
export function inDirectory(login: string): Omit<User, 'id'> | undefined {
  const { title, login: key } = everyoneInTenant;
  if (sameText(login, title) || sameText(login, key)) return everyoneInTenant;
  if (groupClaim.test(login)) return { login: login.toLowerCase(), email: '', title: login };
  const email = login.startsWith(claim) ? login.slice(claim.length) : login;
  if (!/^[^\s@|]+@[^\s@|]+$/.test(email) || /\.invalid$/i.test(email)) return undefined;
  return { email: email.toLowerCase(), title: email.replace(/@.*/, '') };
}

export function ensureUser(site: Site, login: string): User {
  const entry = inDirectory(login);
  if (!entry) throw refused(`The specified user ${login} could not be found.`, -2146232832, 400);
  const wanted = loginOf({ id: 0, ...entry });
  let user = site.users.find((known) => sameText(loginOf(known), wanted));
  if (!user) {
    user = { id: nextPrincipalId(site), ...entry };
    site.users.push(user);
  }
  return user;
}
