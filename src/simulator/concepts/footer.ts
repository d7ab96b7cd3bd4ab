// The footer is a hidden menu, whose nodes with well-known titles hold its links, name and logo.
// Unverified: all of it. No reply has been recorded; the shapes are those that PnP's clients parse.
import { EntityType } from '../entity.ts';
import { badArgument } from '../errors.ts';
import { asText, type Json, type Values } from '../json.ts';
import { serverPath } from '../site/names.ts';
import {
  buildNode,
  childrenIn,
  editMenus,
  menusOf,
  type NavigationNode,
  titleOf,
} from '../site/navigation.ts';
import type { Site } from '../site/state.ts';
import { rootOf } from '../site/webs.ts';
import { snapshotParts } from '../snapshot-parts.ts';
import { readComplex } from '../values.ts';
import { describeLinks } from './navigation.ts';
import { service } from './web.ts';

const footerKey = '13b7c916-4fea-4bb2-8994-5cf274aeb530';
const linksKey = '3a94b35f-030b-468e-80e3-b75ee84ae0ad';
const nameKey = '7376cd83-67ac-4753-b156-6a7b3fa0fc1f';
const logoKey = '2e456c2e-3ded-4a6c-a9ea-f7ac4c1b5100';

function menuNodes(site: Site, parent: NavigationNode): Json[] {
  return childrenIn(site, parent).map((node) => ({
    IsDeleted: false,
    IsHidden: !node.isVisible,
    Key: String(node.id),
    Nodes: menuNodes(site, node),
    NodeType: 0,
    SimpleUrl: node.url,
    Title: titleOf(site, node),
  }));
}

function menuState(site: Site, key: string): Values {
  const { quickLaunch, topBar, footer } = menusOf(site);
  const root = [quickLaunch, topBar].find(({ id }) => String(id) === key);
  if (!root && key !== footerKey) throw badArgument();
  const start = root ?? footer;
  return {
    FriendlyUrlPrefix: '',
    Nodes: start ? menuNodes(site, start) : [],
    SimpleUrl: '',
    SPSitePrefix: serverPath({ site: rootOf(site) }),
    SPWebPrefix: serverPath({ site }),
    StartingNodeKey: start ? String(start.id) : null,
    StartingNodeTitle: start?.title ?? null,
    Version: site.created,
  };
}

const stateMembers = {
  FriendlyUrlPrefix: 'String',
  Nodes: 'Collection(SP.MenuNode)',
  SimpleUrl: 'String',
  SPSitePrefix: 'String',
  SPWebPrefix: 'String',
  StartingNodeTitle: 'String',
  Version: 'String',
};

const navigationService = new EntityType<Site>({
  name: 'Microsoft.SharePoint.Navigation.REST.NavigationServiceRest',
  methods: {
    MenuState: {
      only: 'rest',
      parameters: ['menuNodeKey', 'mapProviderName', 'depth', 'customProperties'],
      returns: 'SP.MenuState',
      run: (site, args) =>
        menuState(site, args.raw('menuNodeKey') ? args.text('menuNodeKey') : '1025'),
    },
    SaveMenuState: {
      only: 'rest',
      parameters: ['menuState'],
      returns: 'Int32',
      run(site, args) {
        const state = readComplex(args.raw('menuState'), 'SP.MenuState', stateMembers);
        const startsFooter = [footerKey, linksKey].includes(asText(state.StartingNodeTitle));
        if (!startsFooter || (Array.isArray(state.Nodes) && state.Nodes.length > 0))
          throw badArgument('The simulator saves a menu state only to start an empty footer.');
        editMenus(site, (menus) => (menus.footer ??= buildNode(++menus.lastId, footerKey, '')));
        return 200;
      },
    },
  },
});

service.extend({ links: { Navigation: (site) => navigationService.of(site) } });

snapshotParts.site.footer = (site) => {
  const part = (key: string): NavigationNode | undefined =>
    menusOf(site).footer?.children.find(({ title }) => title === key);
  const links = part(linksKey);
  return {
    name: part(nameKey)?.children[0]?.title ?? '',
    logo: part(logoKey)?.url ?? '',
    links: links ? describeLinks(site, links) : [],
  };
};
