import { filterValues } from '../../engine/compare.ts';
import type { Values } from '../../engine/resource.ts';
import { SitewrightError } from '../../errors/sitewright-error.ts';
import { builtInField } from '../../model/built-ins.ts';
import { escapeXml } from '../../xml/xml.ts';
import { fieldSubject } from '../fields/field-subject.ts';
import {
  columnContent,
  everyField,
  fieldDependants,
  forbidsDeletion,
} from '../fields/field-uses.ts';
import { buildFieldXml, isXmlValue, sameFieldValue } from '../fields/field-xml.ts';
import { renameColumns } from '../fields/formula.ts';
import { idSetting } from '../fields/taxonomy-xml.ts';
import { contentTypesIn } from '../live/content-types.ts';
import { type FieldAddress, fieldAt, fieldsIn, fieldsPath } from '../live/fields.ts';
import { type LiveWeb, web } from '../live/web.ts';
import { known } from '../names.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, pick, sameName } from '../values.ts';
import { del, patch, post, typed } from '../wire/rest.ts';
import { authoredCells } from './column-cells.ts';
import { fieldOrderSubject } from './field-order.ts';

/** AddFieldOptions. Without `honourName`, a list derives the internal name from the title. */
const options = { noContentType: 2, allContentTypes: 4, honourName: 8 };

function pathOf({ list, id }: FieldAddress, site: Site): string {
  return `${fieldsPath(list, site)}('${id}')`;
}

async function valuesAt(address: FieldAddress, site: Site): Promise<Values> {
  const live = await fieldAt(address, site);
  if (live) return live.values();
  throw new SitewrightError('vanished', `The field ${address.id} is not there. Deploy again.`);
}

/** What a new field takes from another: a copy from its site field, a dependent from its lookup. */
async function inherited({ list, id }: FieldAddress, values: Values, site: Site): Promise<Values> {
  if (!values.Type) return { ...(await valuesAt({ id }, site)), ...values };
  if (!values.FieldRef || values.List) return values;
  const primary = await valuesAt({ list, id: asText(values.FieldRef) }, site);
  return { ...values, ...pick(primary, ['Type', 'List', 'WebId', 'Mult']) };
}

/** SharePoint stores a formula with internal names, but takes one only with display names. */
async function schemaXml({ list }: FieldAddress, given: Values, site: Site): Promise<string> {
  const validation = renameColumns(asText(given['<Validation>']), () => asText(given.DisplayName));
  const values: Values = { ...given, '<Validation>': validation };
  if (!values['<Formula>']) return buildFieldXml(values);
  const siblings = await fieldsIn(list, site);
  const references = new Set<string>();
  const formula = renameColumns(asText(values['<Formula>']), (column) => {
    const sibling = siblings.find(({ InternalName }) => sameName(InternalName, column));
    if (sibling) references.add(`<FieldRef Name="${escapeXml(sibling.InternalName)}" />`);
    return sibling?.Title ?? column;
  });
  const fieldRefs =
    references.size > 0 ? `<FieldRefs>${[...references].join('')}</FieldRefs>` : null;
  return buildFieldXml({ ...values, '<Formula>': formula, '<FieldRefs>': fieldRefs });
}

/** SharePoint deletes a taxonomy field's note field with it, so undo must bring back both. */
async function noteOf(address: FieldAddress, site: Site): Promise<Values> {
  const id = idSetting(await valuesAt(address, site), 'TextField');
  const note = id && (await fieldAt({ list: address.list, id }, site));
  return note ? { note: { id, values: note.values() } } : {};
}

async function create(
  address: FieldAddress,
  { unlinked, note, ...values }: Values,
  site: Site,
): Promise<void> {
  if (note) {
    const { id, values: own } = note as { id: string; values: Values };
    const place = { list: address.list, id };
    if (!(await fieldAt(place, site))) await create(place, { ...own, unlinked: true }, site);
  }
  // Without it, a copy in a sub web would look for the list there.
  if (address.list === undefined && asText(values.Type).startsWith('Lookup') && !values.FieldRef) {
    values.WebId ??= (site.recall<LiveWeb>('web') ?? (await web(site))).Id;
  }
  const linking = unlinked ? options.noContentType : options.allContentTypes;
  const parameters = typed('SP.XmlSchemaFieldCreationInformation', {
    SchemaXml: await schemaXml(address, await inherited(address, values, site), site),
    Options: options.honourName + (address.list === undefined ? 0 : linking),
  });
  await site.wire.send(post(`${fieldsPath(address.list, site)}/CreateFieldAsXml`, { parameters }));
}

const common = {
  read: async (address, site) => (await fieldAt(address, site))?.values(),
  create,

  async update(address, values, site): Promise<void> {
    const SchemaXml = await schemaXml(
      address,
      { ...(await valuesAt(address, site)), ...values },
      site,
    );
    await site.wire.send(patch(pathOf(address, site), 'SP.Field', { SchemaXml }));
  },

  async remove(address, site): Promise<void> {
    const isGuarded = !builtInField(address.id) && forbidsDeletion(await valuesAt(address, site));
    // A model's own field may forbid its deletion, which is meant for people.
    if (isGuarded) await common.update(address, { AllowDeletion: 'TRUE', Sealed: null }, site);
    await site.wire.send(del(pathOf(address, site)));
  },

  same: sameFieldValue,
  syntaxOf(property) {
    if (property === 'CustomFormatter') return 'json';
    return isXmlValue(property) ? 'xml' : undefined;
  },
  dependants: fieldDependants,
} satisfies Partial<SiteResource<FieldAddress>>;

export const field: SiteResource<FieldAddress> = {
  ...common,
  kind: 'field',
  label: 'site field',
  inherited: true,
  backup: noteOf,

  // SharePoint's own push-down overwrites what people changed in a list, and cannot be undone.
  // So each copy gets the change as a step of its own, unless it had gone its own way.
  async followUps({ id, pushDown = true }, before, after, site) {
    if (!pushDown) return [];
    const copies = (await everyField(site)).filter((each) => each.list && each.field.Id === id);
    return copies.map(({ list, field: copy }) => ({
      ...fieldSubject(known(copy), list),
      values: filterValues(after, (key) =>
        sameFieldValue(key, copy.values()[key] ?? null, before[key] ?? null),
      ),
    }));
  },
};

export const listField: SiteResource<FieldAddress> = {
  ...common,
  kind: 'listField',
  label: 'column',
  content: columnContent,

  // A column that comes back is linked by `affects` to just the content types that had it.
  backup: async (address, site) => ({ unlinked: true, ...(await noteOf(address, site)) }),

  async affects(action, address, site) {
    if (action !== 'remove') return [];
    const { list } = address;
    const [types, cells] = await Promise.all([
      contentTypesIn(list, site),
      authoredCells(address, site),
    ]);
    return [...types.map((type) => fieldOrderSubject({ list, type })), ...cells];
  },
};
