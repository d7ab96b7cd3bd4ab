import type { Target, Values } from '../../engine/resource.ts';
import type { WebSettingsDefinition } from '../../model/kinds/web.ts';
import { clash, type Describer, type Scope } from '../describer.ts';
import type { SiteResource } from '../site.ts';
import { leafOf, pick, sameName, sameText, stated } from '../values.ts';
import { patch } from '../wire/rest.ts';

const not = (value: boolean | undefined): boolean | undefined =>
  value === undefined ? undefined : !value;

function propertiesOf(
  settings: WebSettingsDefinition,
): Record<string, string | boolean | undefined> {
  return {
    Title: settings.title,
    Description: settings.description,
    NoCrawl: settings.noCrawl,
    QuickLaunchEnabled: settings.quickLaunch,
    TreeViewEnabled: settings.treeView,
    CommentsOnSitePagesDisabled: not(settings.comments),
    MembersCanShare: settings.membersCanShare,
    RequestAccessEmail: settings.accessRequestEmail,
    AlternateCssUrl: settings.alternateCss,
    ExcludeFromOfflineClient: not(settings.offlineSync),
    SyndicationEnabled: settings.rss,
    NavAudienceTargetingEnabled: settings.audienceTargeting,
    IsMultilingual: settings.multilingual,
    OverwriteTranslationsOnChange: settings.overwriteTranslations,
  };
}

const kind = 'webSettings';
const properties = Object.keys(propertiesOf({}));

export const webSettings: SiteResource<unknown> = {
  kind,
  label: 'web settings',
  same: (_property, a, b) => sameText(a, b),
  read: (_address, site) =>
    site.remember(kind, async () =>
      pick(await site.wire.get<Values>(`web?$select=${properties.join()}`), properties),
    ),

  async update(_address, values, site) {
    await site.wire.send(patch('web', 'SP.Web', values));
  },
};

/** `name` tells apart the targets of one web. */
export function webSettingsTarget(values: Values, name = 'web'): Target {
  return { kind, id: `${kind}:${name}`, key: name, address: {}, values };
}

export const describeWebSettings: Describer = (node, _parent, scope) => {
  for (const property of ['title', 'description']) {
    if (property in node.definition && givenAbove(property, scope) !== undefined) {
      clash(
        `The sub web gives its ${property} already. Give it in one place.`,
        node,
        property,
        scope,
      );
    }
  }
  return { target: webSettingsTarget(stated(propertiesOf(node.definition))) };
};

/** A property of the `web` node that a scope stands under. */
export function givenAbove(property: string, { site, above }: Scope): unknown {
  const name = leafOf(site.webPath);
  return above?.nodes
    .filter(({ kind, definition }) => kind === 'web' && sameName(definition.url as string, name))
    .find(({ definition }) => property in definition)?.definition[property];
}
