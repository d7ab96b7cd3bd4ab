import { refused } from '../errors.ts';
import { sameText } from '../json.ts';
import type { Site, User } from './state.ts';

const claim = 'i:0#.f|membership|';

/** Every request comes from this user. */
export const caller: User = {
  id: 1,
  email: 'admin@contoso.onmicrosoft.com',
  title: 'Site administrator',
};

export function loginOf({ email }: User): string {
  return claim + email;
}

/** Any e-mail address is taken to be in the directory. */
export function ensureUser(site: Site, login: string): User {
  const email = login.startsWith(claim) ? login.slice(claim.length) : login;
  if (!/^[^\s@|]+@[^\s@|]+$/.test(email)) {
    throw refused(`The specified user ${login} could not be found.`, -2146232832, 400);
  }
  let user = site.users.find((known) => sameText(known.email, email));
  if (!user) {
    user = {
      id: site.users.length + 1,
      email: email.toLowerCase(),
      title: email.replace(/@.*/, ''),
    };
    site.users.push(user);
  }
  return user;
}
