import { contentTypeBinding } from '../../model/kinds/content-type-binding.ts';
import { listFieldLink } from '../../model/kinds/list-field-link.ts';
import { isLibraryTemplate, list, listTemplates } from '../../model/kinds/list.ts';
import type { ModelNode } from '../../model/node.ts';
import { childElements, type Element } from '../../xml/xml.ts';
import { Draft, labelOf } from './draft.ts';
import { attributeOf, childNamed, isTrue } from './elements.ts';
import { draftFieldRef, readFields } from './fields.ts';
import { type Coverage, off, type Template } from './template.ts';
import { readView } from './views.ts';

function coverageOf(url: string): Coverage {
  // An export states what SharePoint gave the list, which a new list gets again by itself.
  const isApplicationList = /(^|\/)(SiteAssets|SitePages)$/i.test(url);
  return {
    attributes: ['Url', 'TemplateFeatureID'],
    idleAt: {
      DocumentTemplate: /\/Forms\/template\.(dotx|doc)$/i,
      DefaultDisplayFormUrl: /\/DispForm\.aspx$/i,
      DefaultEditFormUrl: /\/EditForm\.aspx$/i,
      DefaultNewFormUrl: /\/(NewForm|Upload)\.aspx$/i,
      ImageUrl: /^\/_layouts\/(15\/)?images\/it\w+\.(png|gif)/i,
      IsApplicationList: isApplicationList ? /./ : off,
      ListExperience: /^Auto$/i,
      Direction: /^NONE$/i,
      ReadSecurity: /^[01]$/,
      WriteSecurity: /^[01]$/,
      IrmExpire: off,
      IrmReject: off,
      EnableAudienceTargeting: off,
      EnableClassicAudienceTargeting: off,
    },
    children: ['ContentTypeBindings', 'Views', 'Fields', 'FieldRefs'],
    idleIf: {
      DataRows: (rows) => childElements(rows).length === 0,
      IRMSettings: (settings) => off.test(attributeOf(settings, 'Enabled') ?? 'false'),
    },
  };
}

/** Settings that the list's type cannot take, or that mean nothing beside the others. */
function idleSettings(definition: Record<string, unknown>): Record<string, boolean> {
  const { template, versioning, minorVersions, moderation } = definition;
  const isLibrary = isLibraryTemplate(template);
  const isSurvey = template === listTemplates.Survey;
  const hasNoMinorVersions = isLibrary === false || versioning === false;
  const hasNoDrafts = (hasNoMinorVersions || !minorVersions) && !moderation;
  return {
    attachments: isLibrary === true || isSurvey,
    folderCreation:
      isSurvey || template === listTemplates.Events || template === listTemplates.Discussion,
    contentTypesEnabled: isSurvey,
    versioning: isSurvey,
    forceCheckout: isLibrary === false,
    minorVersions: isLibrary === false,
    majorVersionLimit: !versioning || definition.majorVersionLimit === 0,
    minorVersionLimit: !versioning || hasNoDrafts || definition.minorVersionLimit === 0,
    draftVisibility: hasNoDrafts,
    removeExistingContentTypes: definition.removeExistingContentTypes === false,
    removeExistingViews: definition.removeExistingViews === false,
  };
}

const draftVisibilities = ['Reader', 'Author', 'Approver'];

function readSettings(draft: Draft, element: Element): void {
  const { definition } = draft;
  draft.take('TemplateType', 'template');
  // Of a template that is not known, only what the file says is sure to suit it.
  const isKnown = isLibraryTemplate(definition.template) !== undefined;
  const ifKnown = (fallback: boolean): boolean | undefined => (isKnown ? fallback : undefined);

  draft.take('Title', 'title');
  draft.take('Description', 'description');
  draft.take('Hidden', 'hidden', false);
  draft.take('OnQuickLaunch', 'onQuickLaunch', false);
  draft.take('NoCrawl', 'noCrawl', false);
  draft.take('ContentTypesEnabled', 'contentTypesEnabled', false);
  draft.take('EnableAttachments', 'attachments', ifKnown(true));
  draft.take('EnableFolderCreation', 'folderCreation', ifKnown(true));
  draft.take('EnableVersioning', 'versioning', false);
  draft.take('EnableMinorVersions', 'minorVersions', ifKnown(false));
  draft.take('MaxVersionLimit', 'majorVersionLimit');
  draft.take('MinorVersionLimit', 'minorVersionLimit');
  draft.take('EnableModeration', 'moderation', false);
  draft.take('ForceCheckout', 'forceCheckout', ifKnown(false));
  draft.take('DraftVersionVisibility', 'draftVisibility');
  draft.take('RemoveExistingContentTypes', 'removeExistingContentTypes');
  const removeViews = childNamed(element, 'Views')?.getAttributeNode('RemoveExistingViews');
  if (removeViews?.value) {
    draft.setText('removeExistingViews', removeViews.value, removeViews, removeViews.name);
  }

  const visibility = draftVisibilities[Number(definition.draftVisibility)];
  if (visibility) definition.draftVisibility = visibility;
  if (definition.versioning === false && definition.minorVersions) definition.minorVersions = false;
  for (const [property, idle] of Object.entries(idleSettings(definition))) {
    if (idle) delete definition[property];
  }
}

function readBinding(template: Template, element: Element, owner: string): ModelNode[] {
  const label = labelOf(contentTypeBinding, element, 'ContentTypeID', owner);
  if (template.leftOut.has(attributeOf(element, 'ContentTypeID')?.toLowerCase() ?? '')) {
    template.report(`${label}, whose content type is left out`, element);
    return [];
  }
  const draft = new Draft(template, contentTypeBinding, element, label);
  draft.take('ContentTypeID', 'name');
  draft.take('Default', 'default', false);
  draft.take('Hidden', 'hidden');
  draft.take('Remove', 'remove');
  if (draft.definition.remove === true) draft.definition.default = false;
  return draft.finish({});
}

function readFieldRef(
  template: Template,
  element: Element,
  owner: string,
  isLeftOut: (key: string) => boolean,
): ModelNode[] {
  const draft = draftFieldRef(template, listFieldLink, element, owner, isLeftOut);
  draft.take('DisplayName', 'title');
  // PnP's default of false makes a column optional that its content type requires.
  draft.take('Required', 'required');
  draft.take('Hidden', 'hidden', false);
  if (isTrue(element, 'Remove')) draft.abandon();
  return draft.finish({ idleAt: { Remove: off } });
}

export function readList(template: Template, element: Element): ModelNode[] {
  const label = labelOf(list, element, 'Title');
  const draft = new Draft(template, list, element, label);
  const url = element.getAttributeNode('Url');
  if (url?.value) draft.setText('url', url.value.replace(/^\{site\}\//i, ''), url, 'Url');
  readSettings(draft, element);

  const items = (container: string, item: string, attributes?: string[]): Element[] =>
    template.items(element, container, item, label, attributes);
  const leftOut = new Set<string>();
  const isLeftOut = (key: string): boolean => leftOut.has(key) || template.leftOut.has(key);
  const children = [
    items('ContentTypeBindings', 'ContentTypeBinding').flatMap((it) =>
      readBinding(template, it, label),
    ),
    readFields(template, items('Fields', 'Field'), leftOut, label),
    items('FieldRefs', 'FieldRef').flatMap((it) => readFieldRef(template, it, label, isLeftOut)),
    items('Views', 'View', ['RemoveExistingViews']).flatMap((it) =>
      readView(template, it, label, isLeftOut),
    ),
  ];
  return draft.finish(coverageOf(url?.value ?? ''), children.flat());
}
