import { appsOf } from './apps.ts';
import builtIn from './built-in-features.json' with { type: 'json' };
import type { Site } from './state.ts';

export type FeatureScope = 'site' | 'web';

interface Feature {
  name: string;
  scope: FeatureScope;
  isActiveAtFirst?: boolean;
}

/**
 * A selection of SharePoint's. Those that a web starts with are recorded; the other ids come from
 * real templates and published lists. Unverified: that SharePoint Online still has each of them,
 * and that a site collection starts with none of its own.
 */
const builtInFeatures = new Map<string, Feature>(
  (['site', 'web'] as const).flatMap((scope) =>
    Object.entries(builtIn[scope]).map(([id, name]): [string, Feature] => [
      id,
      { name: name || id, scope, isActiveAtFirst: builtIn.activeAtFirst.includes(id) },
    ]),
  ),
);

/** By id, with those of the apps that are installed. Activating one provisions nothing here. */
export function featuresFor(site: Site): Map<string, Feature> {
  const all = new Map(builtInFeatures);
  for (const { id, title, features = [] } of appsOf(site)) {
    if (!site.installedApps?.[id]) continue;
    for (const featureId of features) all.set(featureId, { name: title, scope: 'web' });
  }
  return all;
}
