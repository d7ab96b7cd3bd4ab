import type { Dependant } from '../../engine/resource.ts';
import { normaliseGuid } from '../../model/ids.ts';
import { everyField, type PlacedField, usedBy } from '../fields/field-uses.ts';
import { itemsHolding } from '../items/item-uses.ts';
import type { Site } from '../site.ts';
import { liftReference } from '../sub-webs.ts';
import { asText } from '../values.ts';
import { idOf } from '../identity.ts';

async function websFrom(site: Site): Promise<Site[]> {
  const below = await Promise.all(
    (await site.subWebNames()).map((name) => websFrom(site.subWeb(name))),
  );
  return [site, ...below.flat()];
}

const settingOf = ({ field }: PlacedField, name: string): string | undefined =>
  normaliseGuid(asText(field.values()[`Taxonomy.${name}`]));

/** Asks about each field that is bound to a set, in the site and in the webs below it. */
async function askBoundFields(
  set: string,
  site: Site,
  ask: (placed: PlacedField, web: Site) => Dependant[] | Promise<Dependant[]>,
): Promise<Dependant[]> {
  const found = (await websFrom(site)).map(async (web) => {
    const bound = (await everyField(web)).filter(
      (placed) =>
        placed.field.TypeAsString.startsWith('Taxonomy') && settingOf(placed, 'TermSetId') === set,
    );
    const dependants = await Promise.all(bound.map(async (placed) => ask(placed, web)));
    return dependants.flat().map((dependant) => ({
      ...dependant,
      endsWith: dependant.endsWith.flatMap((id) => liftReference(id, web)),
      heldBy: dependant.heldBy && liftReference(dependant.heldBy, web)[0],
    }));
  });
  return (await Promise.all(found)).flat();
}

function heldByField(placed: PlacedField, how: string): Dependant {
  return { ...usedBy(placed, how), heldBy: idOf.field(placed.field.Id, placed.list) };
}

export function termSetUses(set: string, site: Site): Promise<Dependant[]> {
  return askBoundFields(set, site, (placed) => [heldByField(placed, 'is bound to it')]);
}

export function termUses(id: string, set: string, site: Site): Promise<Dependant[]> {
  return askBoundFields(set, site, async (placed, web) => [
    ...(settingOf(placed, 'AnchorId') === id ? [heldByField(placed, 'starts at it')] : []),
    ...(await itemsHolding(id, placed, web)),
  ]);
}
