import { listTemplates } from '../../model/kinds/list.ts';
import type { ModelNode } from '../../model/node.ts';
import { columnsIn } from '../fields/formula.ts';
import { contentTypesIn, folderContentType } from '../live/content-types.ts';
import { lists, type LiveList } from '../live/lists.ts';
import { contentTypeOrder } from '../resources/content-type-order.ts';
import { listValidation } from '../resources/list-validation.ts';
import { asText, asTexts } from '../values.ts';
import { exportColumns } from './columns.ts';
import { contentTypeName } from './content-types.ts';
import { exportContent } from './content.ts';
import { exportCustomActions, exportProperties, exportWebhooks } from './customisation.ts';
import { hasOwnLink } from './navigation.ts';
import { changed, gather, nameOf, node, type Properties, sortedBy } from './nodes.ts';
import { exportPermissions } from './permissions.ts';
import {
  isStartingLibrary,
  isSystemList,
  startingContentTypes,
  usualSettings,
} from './starting-lists.ts';
import type { Survey } from './survey.ts';
import { exportTranslations } from './translations.ts';
import { exportViews } from './views.ts';

function settingsOf(list: LiveList): Properties {
  const hasDrafts = list.EnableMinorVersions === true || list.EnableModeration === true;
  return {
    title: list.Title,
    description: list.Description,
    hidden: list.Hidden,
    noCrawl: list.NoCrawl,
    contentTypesEnabled: list.ContentTypesEnabled,
    attachments: list.EnableAttachments,
    folderCreation: list.EnableFolderCreation,
    versioning: list.EnableVersioning,
    minorVersions: list.EnableMinorVersions,
    // SharePoint refuses a limit while what it limits is off.
    majorVersionLimit: (list.EnableVersioning && list.MajorVersionLimit) || undefined,
    minorVersionLimit: hasDrafts && list.MajorWithMinorVersionsLimit,
    moderation: list.EnableModeration,
    forceCheckout: list.ForceCheckout,
    draftVisibility: nameOf(['Reader', 'Author', 'Approver'], list.DraftVersionVisibility),
  };
}

async function exportBindings(
  { url, BaseTemplate }: LiveList,
  survey: Survey,
): Promise<ModelNode[]> {
  const { site } = survey;
  const [copies, types, menu] = await Promise.all([
    contentTypesIn(url, site),
    contentTypesIn(undefined, site),
    contentTypeOrder.read({ list: url }, site),
  ]);
  for (const { siteId, Name } of copies) {
    const original = types.find((type) => type.siteId === siteId);
    if (!original || original.Name === Name) continue;
    const why = 'a list cannot rename its copy in a model';
    survey.skip(`the name "${Name}" of the content type ${original.Name} in ${url}`, why);
  }
  const bound = copies.map(({ siteId }) => siteId).filter((id) => id !== folderContentType);
  const starting = startingContentTypes[BaseTemplate] ?? [];
  if (!menu?.unique && bound.join() === starting.join()) return [];

  const shown = asTexts(menu?.order).filter((id) => bound.includes(id));
  const binding = (id: string, more: Properties = {}): ModelNode =>
    node('contentTypeBinding', { name: contentTypeName(id, types), ...more });
  const hidden = bound.filter((id) => !shown.includes(id)).toSorted();
  if (shown.join() === starting.join() && hidden.length === 0) return [];
  return [
    ...shown.map((id) => binding(id)),
    ...hidden.map((id) => binding(id, { hidden: true })),
    ...starting.filter((id) => !bound.includes(id)).map((id) => binding(id, { remove: true })),
  ];
}

async function validationOf(
  url: string,
  columns: Set<string>,
  survey: Survey,
): Promise<Properties> {
  const live = await listValidation.read({ list: url }, survey.site);
  const validation = asText(live?.ValidationFormula);
  const lacking = columnsIn(validation).find((name) => !columns.has(name.toLowerCase()));
  if (!lacking) return changed({ validation, validationMessage: live?.ValidationMessage });
  survey.skip(`the validation of ${url}`, `it names the column ${lacking}, which is left out`);
  return {};
}

async function exportList(list: LiveList, survey: Survey): Promise<ModelNode[]> {
  const { url, BaseTemplate } = list;
  const [columns, bindings, isLinked, ...others] = await Promise.all([
    exportColumns(list, survey),
    exportBindings(list, survey),
    hasOwnLink(list, survey),
    exportPermissions({ list: url }, url, survey),
    exportProperties(url, survey),
    exportCustomActions({ scope: 'web', list: url }, survey),
    survey.unlessDenied(`the webhooks of ${url}`, exportWebhooks(url, survey)),
    exportTranslations({ list: url }, survey),
  ]);
  const [views, validation, content] = await Promise.all([
    exportViews(list, columns.names, survey),
    validationOf(url, columns.names, survey),
    exportContent(list, columns.names, survey),
  ]);

  const own = node('list', {
    ...changed(settingsOf(list), usualSettings(list)),
    // Binding a content type switches them on, unless the model says otherwise.
    ...(bindings.length > 0 && { contentTypesEnabled: list.ContentTypesEnabled && undefined }),
    ...changed({ onQuickLaunch: isLinked, removeExistingViews: views.replacesAll }),
    ...validation,
  }).definition;
  const children = [...columns.nodes, ...bindings, ...views.nodes, ...others.flat(), ...content];
  if (isStartingLibrary(url) && Object.keys(own).length + children.length === 0) return [];
  const template = nameOf(listTemplates, BaseTemplate) ?? BaseTemplate;
  return [node('list', { url, ...changed({ template }, { template: 'List' }), ...own }, children)];
}

export async function exportLists(survey: Survey): Promise<ModelNode[]> {
  const all = (await lists(survey.site)).filter((list) => !isSystemList(list));
  for (const { Id, url } of all) survey.standsFor(Id, { $token: 'listId', of: url });
  return gather(
    sortedBy(all, ({ url }) => url),
    (list) => survey.unlessDenied(`the list ${list.url}`, exportList(list, survey)),
  );
}
