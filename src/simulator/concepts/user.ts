import { EntityType } from '../entity.ts';
import { refused } from '../errors.ts';
import { computed, constants } from '../properties.ts';
import type { Site, User } from '../site/state.ts';
import { caller, ensureUser, loginOf } from '../site/users.ts';
import { web } from './web.ts';

const user = new EntityType<User>({
  name: 'SP.User',
  uri: ({ id }) => `Web/GetUserById(${id})`,
  properties: {
    Id: computed(({ id }) => id),
    LoginName: computed(loginOf),
    Title: computed(({ title }) => title),
    Email: computed(({ email }) => email),
    UserPrincipalName: computed(({ email }) => email),
    IsSiteAdmin: computed(({ id }) => id === caller.id),
    ...constants({
      IsHiddenInUI: false,
      PrincipalType: 1,
      Expiration: '',
      IsEmailAuthenticationGuestUser: false,
      IsShareByEmailGuestUser: false,
      UserId: null,
    }),
  },
});

function userWithId(site: Site, id: number): User {
  const found = site.users.find((one) => one.id === id);
  if (!found) throw refused('User cannot be found.');
  return found;
}

const users = new EntityType<Site>({
  name: 'Collection(SP.User)',
  collection: {
    of: user,
    key: 'GetById',
    entities: (site) => site.users.map((one) => user.of(one)),
  },
  methods: {
    GetById: {
      parameters: ['id'],
      run: (site, args) => user.of(userWithId(site, args.integer('id'))),
    },
  },
});

web.extend({
  links: { CurrentUser: () => user.of(caller), SiteUsers: (site) => users.of(site) },
  methods: {
    EnsureUser: {
      parameters: ['logonName'],
      run: (site, args) => user.of(ensureUser(site, args.text('logonName'))),
    },
    GetUserById: {
      parameters: ['userId'],
      run: (site, args) => user.of(userWithId(site, args.integer('userId'))),
    },
  },
});
