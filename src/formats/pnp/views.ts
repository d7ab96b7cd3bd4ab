import { view } from '../../model/kinds/view.ts';
import type { ModelNode } from '../../model/node.ts';
import { show } from '../../model/wording.ts';
import type { Element } from '../../xml/xml.ts';
import { innerCaml } from './caml.ts';
import { Draft, labelOf } from './draft.ts';
import { attributeOf, childNamed } from './elements.ts';
import { type Coverage, off, on, type Template } from './template.ts';

type IsLeftOut = (fieldName: string) => boolean;

const coverage: Coverage = {
  attributes: [
    'Url',
    'Type',
    // SharePoint chooses these itself, and PnP does not send them.
    'Name',
    'Level',
    'BaseViewID',
    'ImageUrl',
    'MobileUrl',
    'ToolbarTemplate',
    'WebPartZoneID',
    'SetupPath',
  ],
  idleAt: {
    ContentTypeID: /^0x$/i,
    DefaultViewForContentType: off,
    TabularView: on,
    OrderedView: off,
    ReadOnly: off,
    RecurrenceRowset: off,
    Personal: off,
    IncludeRootFolder: off,
  },
  children: ['Query', 'ViewFields', 'RowLimit', 'Aggregations', 'JSLink'],
  idleIf: {
    XslLink: ({ textContent }) => /^\s*(main\.xsl\s*)?$/i.test(textContent ?? ''),
    Toolbar: (toolbar) => /^standard$/i.test(attributeOf(toolbar, 'Type') ?? 'Standard'),
  },
};

function readColumns(
  template: Template,
  draft: Draft,
  element: Element,
  isLeftOut: IsLeftOut,
): void {
  const names: unknown[] = [];
  for (const reference of template.items(element, 'ViewFields', 'FieldRef', draft.label)) {
    const written = attributeOf(reference, 'Name') ?? '';
    const label = `the column ${show(written)} of ${draft.label}`;
    template.reportRest(reference, label, {
      attributes: ['Name', 'ID'],
      idleAt: { Explicit: off },
    });
    if (isLeftOut(written.toLowerCase())) {
      template.report(`${label}, whose field is left out`, reference);
      continue;
    }
    const name = template.text(written, reference, label, true);
    if (name !== undefined) draft.place(`fields/${names.push(name) - 1}`, reference);
  }
  if (names.length > 0) draft.set('fields', names, childNamed(element, 'ViewFields') ?? element);
}

/** A view without its filter would show what it is meant to hide, so it goes if that does. */
function readCaml(
  template: Template,
  draft: Draft,
  property: string,
  element: Element,
  isLeftOut: IsLeftOut,
): void {
  const missing = Array.from(element.getElementsByTagNameNS('*', 'FieldRef'))
    .map((reference) => attributeOf(reference, 'Name') ?? '')
    .find((name) => isLeftOut(name.toLowerCase()));
  if (missing) template.report(`${draft.label}, whose field ${show(missing)} is left out`, element);
  const caml = missing ? undefined : innerCaml(template, element, draft.label);
  if (caml === undefined) draft.abandon();
  else draft.set(property, caml, element);
}

function readPaging(draft: Draft, rowLimit: Element | undefined): void {
  const limit = rowLimit?.textContent?.trim();
  if (rowLimit && limit && limit !== '0') draft.setText('rowLimit', limit, rowLimit, 'RowLimit');
  const paged = rowLimit?.getAttributeNode('Paged');
  if (paged?.value) draft.setText('paged', paged.value, paged, 'Paged');
}

export function readView(
  template: Template,
  element: Element,
  owner: string,
  isLeftOut: IsLeftOut,
): ModelNode[] {
  const draft = new Draft(template, view, element, labelOf(view, element, 'DisplayName', owner));
  const type = attributeOf(element, 'Type') ?? 'HTML';
  if (type.toUpperCase() !== 'HTML') {
    template.report(`${draft.label}, whose Type is ${show(type)}`, element);
    return [];
  }

  draft.take('DisplayName', 'title');
  const url = element.getAttributeNode('Url');
  const fileName = url?.value.split(/[\\/]/).at(-1);
  if (url && fileName) draft.setText('url', fileName, url, 'Url');
  draft.take('DefaultView', 'default');
  draft.take('Hidden', 'hidden');
  draft.take('Scope', 'scope');
  draft.take('MobileView', 'mobile');
  draft.take('MobileDefaultView', 'mobileDefault');

  readColumns(template, draft, element, isLeftOut);
  readPaging(draft, childNamed(element, 'RowLimit'));
  const query = childNamed(element, 'Query');
  if (query) readCaml(template, draft, 'query', query, isLeftOut);
  const totals = childNamed(element, 'Aggregations');
  if (totals && attributeOf(totals, 'Value')?.toLowerCase() !== 'off') {
    readCaml(template, draft, 'aggregations', totals, isLeftOut);
  }
  const jsLink = childNamed(element, 'JSLink');
  const scripts = jsLink?.textContent?.trim();
  if (jsLink && scripts) draft.setText('jsLink', scripts, jsLink, 'JSLink');
  return draft.finish(coverage);
}
