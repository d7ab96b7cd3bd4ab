import { EntityType, type Method } from '../entity.ts';
import type { Site } from '../site/state.ts';
import { createWeb, recycleWeb } from '../site/sub-webs.ts';
import { parentOf } from '../site/webs.ts';
import { readComplex } from '../values.ts';
import { web } from './web.ts';

const informed = [
  'Configuration',
  'Created',
  'Description',
  'Id',
  'Language',
  'LastItemModifiedDate',
  'LastItemUserModifiedDate',
  'ServerRelativeUrl',
  'Title',
  'WebTemplate',
];

const webInformation = new EntityType<Site>({
  name: 'SP.WebInformation',
  properties: Object.fromEntries(
    Object.entries(web.shape.properties).filter(([name]) => informed.includes(name)),
  ),
});

const creation = {
  Description: 'String',
  Language: 'Int32',
  Title: 'String',
  Url: 'String',
  UseSamePermissionsAsParentSite: 'Boolean',
  WebTemplate: 'String',
};

const add: Method<Site> = {
  only: 'rest',
  parameters: ['parameters'],
  run: (parent, args) =>
    web.of(
      createWeb(parent, readComplex(args.raw('parameters'), 'SP.WebCreationInformation', creation)),
    ),
};

const webs = new EntityType<Site>({
  name: 'Collection(SP.Web)',
  // The collection has no key: a sub web is reached at its own address.
  collection: { of: web, key: '', entities: (site) => (site.webs ?? []).map((one) => web.of(one)) },
  methods: { Add: add },
});

web.extend({
  links: {
    Webs: (site) => webs.of(site),
    ParentWeb(site) {
      const parent = parentOf(site);
      return parent ? webInformation.of(parent) : null;
    },
  },
  methods: { Recycle: { returns: 'Guid', run: recycleWeb } },
});
