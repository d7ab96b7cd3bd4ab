import type { Values } from '../../engine/resource.ts';
import { parseFieldXml } from '../fields/field-xml.ts';
import type { Site } from '../site.ts';
import { listPath, underList } from './lists.ts';

interface RawField {
  Id: string;
  InternalName: string;
  EntityPropertyName: string;
  Title: string;
  TypeAsString: string;
  SchemaXml: string;
}

export interface LiveField extends RawField {
  /** Parsed on first use: a site has hundreds of fields that nobody asks about. */
  values: () => Values;
}

const select = '$select=Id,InternalName,EntityPropertyName,Title,TypeAsString,SchemaXml';

function withValues(fields: RawField[]): LiveField[] {
  return fields.map((field) => {
    let values: Values | undefined;
    return { ...field, values: () => (values ??= parseFieldXml(field.SchemaXml)) };
  });
}

/** A list's columns, or without a list the site's fields, inherited ones included. */
export function fieldsIn(list: string | undefined, site: Site): Promise<LiveField[]> {
  if (list !== undefined) return underList(list, `fields?${select}`, site, withValues);
  return site.remember('fields', async () =>
    withValues(await site.all<RawField>(`web/availablefields?${select}`)),
  );
}

export interface FieldAddress {
  list?: string;
  id: string;
  /** False for a site field whose changes stay with it. */
  pushDown?: boolean;
}

export async function fieldAt(
  { list, id }: FieldAddress,
  site: Site,
): Promise<LiveField | undefined> {
  const byId = await site.remember(`fields by id:${list?.toLowerCase() ?? ''}`, async () => {
    return new Map((await fieldsIn(list, site)).map((field) => [field.Id, field]));
  });
  return byId.get(id);
}

export function fieldsPath(list: string | undefined, site: Site): string {
  return `${list === undefined ? 'web' : listPath(list, site)}/fields`;
}
