// A resource sees one web, but a lookup may read a list in any other.
import type { Dependant } from '../engine/resource.ts';
import { normaliseGuid } from '../model/ids.ts';
import { everyField, usedBy } from './fields/field-uses.ts';
import { listAt } from './live/lists.ts';
import { descendantsOf } from './live/sub-webs.ts';
import type { Site, SiteResource } from './site.ts';
import { addressInWeb, liftDependant, webPathOf } from './sub-webs.ts';
import { asText } from './values.ts';

/** The lookups of other webs into these lists of one, with lifted ids. */
export async function lookupsFromElsewhere(listIds: string[], home: Site): Promise<Dependant[]> {
  const others = [home.root, ...(await descendantsOf(home.root))].filter((web) => web !== home);
  const found = await Promise.all(
    others.map(async (web) =>
      (await everyField(web))
        .filter(({ field }) => field.TypeAsString.startsWith('Lookup'))
        .filter(({ field }) => listIds.includes(normaliseGuid(asText(field.values().List)) ?? ''))
        .map((lookup) =>
          liftDependant({ ...usedBy(lookup, 'looks up in it'), anyOrder: true }, web),
        ),
    ),
  );
  return found.flat();
}

/** For a resource that takes lifted addresses. */
export function mindingOtherWebs(resource: SiteResource<unknown>): SiteResource<unknown> {
  if (resource.kind !== 'list') return resource;
  return {
    ...resource,
    async dependants(address, site) {
      const home = site.root.subWeb(webPathOf({ address }));
      const live = await listAt((addressInWeb({ address }) as { list: string }).list, home);
      const [own = [], others] = await Promise.all([
        resource.dependants?.(address, site),
        live ? lookupsFromElsewhere([live.Id], home) : [],
      ]);
      return [...own, ...others];
    },
  };
}
