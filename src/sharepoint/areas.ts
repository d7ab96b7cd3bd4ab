import type { Area, ObjectToken } from './area.ts';
import { customisationArea } from './areas/customisation.ts';
import { filesArea } from './areas/files.ts';
import { itemsArea } from './areas/items.ts';
import { listSettingsArea } from './areas/list-settings.ts';
import { pagesArea } from './areas/pages.ts';
import { schemaArea } from './areas/schema.ts';
import { securityArea } from './areas/security.ts';
import { taxonomyArea } from './areas/taxonomy.ts';
import { upkeepArea } from './areas/upkeep.ts';
import { websArea } from './areas/webs.ts';
import type { Describer } from './describer.ts';

export const areas: Area[] = [
  schemaArea,
  securityArea,
  customisationArea,
  taxonomyArea,
  itemsArea,
  filesArea,
  pagesArea,
  websArea,
  listSettingsArea,
  upkeepArea,
];

function lookUp<T>(name: string, table: (area: Area) => Record<string, T> | undefined): T {
  const found = areas.map((area) => table(area)?.[name]).find((each) => each !== undefined);
  if (found === undefined) throw new Error(`No area has "${name}".`);
  return found;
}

export function describerOf(kind: string): Describer {
  return lookUp(kind, (area) => area.describers);
}

export function tokenNamed(name: string): ObjectToken {
  return lookUp(name, (area) => area.tokens);
}
