// The header, the footer, the menu's style and the home page: settings of the web.
import type { Json, Target, Values } from '../../engine/resource.ts';
import { emphases, type FooterDefinition, type HeaderDefinition } from '../../model/kinds/look.ts';
import type { HomePageDefinition } from '../../model/kinds/page.ts';
import { type Describer, type Scope, wanting } from '../describer.ts';
import { look, lookProperties } from '../live/look.ts';
import { providersOf } from '../navigation/link-targets.ts';
import { isWithin, linkUrl, pathInSite, sameUrl } from '../navigation/link-urls.ts';
import {
  childrenPath,
  ensureFooterPart,
  footerPart,
  footerParts,
  nodePath,
} from '../navigation/menus.ts';
import { modelledPage, pageAt, pagesLibrary } from '../pages/live-page.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, pick, sameName, sameText, stated } from '../values.ts';
import { allDone } from '../wire/connection.ts';
import { del, patch, post, typed } from '../wire/rest.ts';

type Part = keyof typeof lookProperties;

const labels: Record<Part, string> = {
  header: 'header',
  footer: 'footer',
  navigation: 'navigation settings',
  homePage: 'home page',
};

export const headerLayouts = { Standard: 1, Compact: 2, Minimal: 3, Extended: 4 };
export const logoAlignments = { Left: 0, Middle: 1, Right: 2 };
export const footerLayouts = { Simple: 0, Extended: 1 };
/** Not the header's numbers: a footer is strong by default. */
export const footerEmphases = { Strong: 0, Neutral: 1, Soft: 2, None: 3 };

export function lookTarget(
  kind: Part,
  values: Record<string, Json | undefined>,
  needs: string[] = [],
): Target {
  return { kind, id: `${kind}:web`, key: 'site', address: {}, values: stated(values), needs };
}

async function logoOf(
  given: string | undefined,
  scope: Scope,
): Promise<{ url?: string; needs: string[] }> {
  if (!given) return { url: given, needs: [] };
  const url = linkUrl(given, scope.site);
  return { url, needs: await providersOf(pathInSite(url, scope.site), scope) };
}

export const describeHeader: Describer = async (node, _parent, scope) => {
  const { layout, emphasis, hideTitle, logo, logoAlignment } = node.definition as HeaderDefinition;
  const { url, needs } = await logoOf(logo, scope);
  const values = {
    HeaderLayout: layout && headerLayouts[layout],
    HeaderEmphasis: emphasis && emphases.indexOf(emphasis),
    HideTitleInHeader: hideTitle,
    LogoAlignment: logoAlignment && logoAlignments[logoAlignment],
    SiteLogoUrl: url,
  };
  return { target: lookTarget('header', values, needs) };
};

export const describeFooter: Describer = async (node, _parent, scope) => {
  const definition = node.definition as FooterDefinition;
  const { enabled, layout, emphasis, name, logo } = definition;
  const { url, needs } = await logoOf(logo, scope);
  const values = {
    FooterEnabled: enabled,
    FooterLayout: layout && footerLayouts[layout],
    FooterEmphasis: emphasis && footerEmphases[emphasis],
    Name: name,
    LogoUrl: url,
  };
  return {
    target: lookTarget('footer', values, needs),
    sweeps: definition.removeExistingLinks ? [{ kind: 'navigationNode', container: 'footer' }] : [],
  };
};

export const describeHomePage: Describer = async (node, _parent, scope) => {
  const { site } = scope;
  const { url } = node.definition as HomePageDefinition;
  const path = pathInSite(linkUrl(url, site), site);
  const isAbsent = async (page: string): Promise<boolean> =>
    isWithin(pagesLibrary, page) &&
    !modelledPage(page, scope) &&
    (await site.exists()) &&
    !(await pageAt(page, site));
  if (!path || (await isAbsent(path))) return wanting(`the page ${url}`, node, 'url', scope);
  return { target: lookTarget('homePage', { WelcomePage: path }, await providersOf(path, scope)) };
};

function lookSettings(kind: Part): SiteResource<unknown> {
  const properties = lookProperties[kind];
  return {
    kind,
    label: labels[kind],
    same: (property, a, b) => (property.endsWith('LogoUrl') ? sameUrl(a, b) : sameText(a, b)),
    read: async (_address, site) => pick(await look(site), properties),
    async update(_address, values, site) {
      const changes = pick(values, properties);
      if (Object.keys(changes).length > 0) await site.wire.send(patch('web', 'SP.Web', changes));
    },
  };
}

export const header = lookSettings('header');
export const navigationSettings = lookSettings('navigation');

export const homePage: SiteResource<unknown> = {
  ...lookSettings('homePage'),
  same: (_property, a, b) => sameName(asText(a), asText(b)),
  async update(_address, values, site) {
    await site.wire.send(patch('web/rootfolder', 'SP.Folder', values));
  },
};

const nodeType = 'SP.NavigationNode';

async function setFooterName(Title: string, site: Site): Promise<unknown> {
  const [live] = (await footerPart(footerParts.name, site))?.children ?? [];
  if (live) {
    const path = nodePath(live.Id);
    return site.wire.send(Title ? patch(path, nodeType, { Title }) : del(path));
  }
  const holder = await ensureFooterPart(footerParts.name, site);
  const body = typed(nodeType, { Title, Url: '', IsExternal: true });
  return site.wire.send(post(childrenPath(holder), body));
}

async function setFooterLogo(Url: string, site: Site): Promise<unknown> {
  const path = nodePath(await ensureFooterPart(footerParts.logo, site));
  return site.wire.send(Url ? patch(path, nodeType, { Url }) : del(path));
}

const footerSettings = lookSettings('footer');

export const footer: SiteResource<unknown> = {
  ...footerSettings,

  async read(address, site): Promise<Values> {
    const [settings, name, logo] = await Promise.all([
      footerSettings.read(address, site),
      footerPart(footerParts.name, site),
      footerPart(footerParts.logo, site),
    ]);
    return { ...settings, Name: name?.children[0]?.Title ?? null, LogoUrl: logo?.Url || null };
  },

  update: (address, values, site) =>
    allDone([
      footerSettings.update(address, values, site),
      ...('Name' in values ? [setFooterName(asText(values.Name), site)] : []),
      ...('LogoUrl' in values ? [setFooterLogo(asText(values.LogoUrl), site)] : []),
    ]),
};
