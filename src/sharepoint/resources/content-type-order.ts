import type { Subject, Target } from '../../engine/resource.ts';
import type { ContentTypeBindingDefinition } from '../../model/kinds/content-type-binding.ts';
import type { Scope } from '../describer.ts';
import { idOf } from '../identity.ts';
import { contentTypesIn, folderContentType, siteIdOf } from '../live/content-types.ts';
import { listAt, listPath } from '../live/lists.ts';
import type { SiteResource } from '../site.ts';
import { asTexts } from '../values.ts';
import { patch, typed } from '../wire/rest.ts';

type Order = { StringValue: string }[];

interface Orders {
  RootFolder: { ContentTypeOrder: Order; UniqueContentTypeOrder: Order | null };
}

const query =
  '$select=RootFolder/ContentTypeOrder,RootFolder/UniqueContentTypeOrder&$expand=RootFolder';

export function orderSubject(list: string): Subject<{ list: string }> {
  const id = idOf.contentTypeOrder(list);
  return { kind: 'contentTypeOrder', id, key: list, address: { list }, partOf: idOf.list(list) };
}

/** The default comes first, then the model's order, then whatever else the list has. */
export function describeOrder(list: string, { names }: Scope): Target[] {
  const bindings = names.childrenOf(list, 'contentTypeBinding').flatMap((node) => {
    const binding = node.definition as ContentTypeBindingDefinition;
    const id = names.contentType(binding.name)?.id;
    const counts = id && id !== folderContentType && !binding.remove && !node.host;
    return counts ? [{ ...binding, id, source: node.source }] : [];
  });
  const shown = bindings.filter(({ hidden }) => !hidden);
  const first = shown.find((each) => each.default) ?? shown.find((each) => each.default !== false);
  const hidden = bindings.filter((each) => each.hidden).map(({ id }) => id);
  if (!first && hidden.length === 0) return [];

  const order = first ? [...new Set([first, ...shown].map(({ id }) => id))] : [];
  const needs = bindings.map(({ id }) => idOf.binding(list, id));
  return [{ ...orderSubject(list), values: { order, hidden }, needs, source: bindings[0]?.source }];
}

/** The New menu of a list. Its first entry is the default content type. */
export const contentTypeOrder: SiteResource<{ list: string }> = {
  kind: 'contentTypeOrder',
  label: 'content type order',

  read: ({ list }, site) =>
    site.remember(`order:${list.toLowerCase()}`, async () => {
      if (!(await listAt(list, site))) return undefined;
      const { RootFolder } = await site.wire.get<Orders>(`${listPath(list, site)}?${query}`);
      return {
        order: RootFolder.ContentTypeOrder.map(({ StringValue }) => siteIdOf(StringValue)),
        unique: Boolean(RootFolder.UniqueContentTypeOrder?.length),
      };
    }),

  complete(wanted, live) {
    if (!wanted.hidden) return wanted;
    const current = asTexts(live.order);
    const hidden = asTexts(wanted.hidden);
    const order = [...new Set([...asTexts(wanted.order), ...current])].filter(
      (id) => !hidden.includes(id),
    );
    return { order, unique: order.join() === current.join() ? (live.unique ?? false) : true };
  },

  async update({ list }, values, site) {
    const [live, copies] = await Promise.all([
      contentTypeOrder.read({ list }, site),
      contentTypesIn(list, site),
    ]);
    const results = asTexts(values.order ?? live?.order)
      .flatMap((id) => copies.find(({ siteId }) => siteId === id) ?? [])
      .map(({ StringId }) => ({ StringValue: StringId }));
    const UniqueContentTypeOrder =
      values.unique === false ? null : typed('Collection(SP.ContentTypeId)', { results });
    const path = `${listPath(list, site)}/rootfolder`;
    await site.wire.send(patch(path, 'SP.Folder', { UniqueContentTypeOrder }));
  },
};
