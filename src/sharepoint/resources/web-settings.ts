import type { Target, Values } from '../../engine/resource.ts';
import type { WebSettingsDefinition } from '../../model/kinds/web.ts';
import { clash, type Describer, type Scope } from '../describer.ts';
import type { SiteResource } from '../site.ts';
import { pick, sameName, sameText, stated } from '../values.ts';
import { patch } from '../wire/rest.ts';

export interface WebProperties {
  resource: SiteResource<unknown>;
  /** `name` tells apart the targets of one web. */
  target(values: Values, name?: string): Target;
}

/** A setting that is made of plain properties of the web. */
function webProperties(kind: string, label: string, names: string[]): WebProperties {
  return {
    resource: {
      kind,
      label,
      same: (_property, a, b) => sameText(a, b),
      read: (_address, site) =>
        site.remember(kind, async () =>
          pick(await site.wire.get<Values>(`web?$select=${names.join()}`), names),
        ),
      async update(_address, values, site) {
        await site.wire.send(patch('web', 'SP.Web', values));
      },
    },
    target: (values, name = 'web') => ({
      kind,
      id: `${kind}:${name}`,
      key: name,
      address: {},
      values,
    }),
  };
}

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

export const webSettings = webProperties(
  'webSettings',
  'web settings',
  Object.keys(propertiesOf({})),
);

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
  return { target: webSettings.target(stated(propertiesOf(node.definition))) };
};

/** A property of the `web` node that a scope stands under. */
export function givenAbove(property: string, { site, above }: Scope): unknown {
  const name = site.webPath.replace(/^.*\//, '');
  return above?.nodes
    .filter(({ kind, definition }) => kind === 'web' && sameName(definition.url as string, name))
    .find(({ definition }) => property in definition)?.definition[property];
}
