import { appsOf } from './apps.ts';
import builtIn from './built-in-features.json' with { type: 'json' };
import type { Site } from './state.ts';

export type FeatureScope = 'site' | 'web';

type Definitions = Record<string, [name: string, scope: FeatureScope, activeAtFirst?: boolean]>;

/** A selection of SharePoint's. Unverified: the names, and the ids that no real template has. */
const own: Definitions = Object.fromEntries(
  (['site', 'web'] as const).flatMap((scope) =>
    Object.entries(builtIn[scope]).map(([id, name]) => [
      id,
      [name || id, scope, builtIn.activeAtFirst.includes(id)],
    ]),
  ),
);

/** With those of the apps that are installed. Activating one provisions nothing here. */
export function featuresFor(site: Site): Definitions {
  const ofApps = appsOf(site)
    .filter(({ id }) => site.installedApps?.[id])
    .flatMap(({ title, features = [] }) => features.map((id) => [id, [title, 'web']]));
  return { ...own, ...(Object.fromEntries(ofApps) as Definitions) };
}
