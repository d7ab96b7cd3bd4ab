import { error, warning } from '../../errors/diagnostic.ts';
import type { Checked, Model, ModelNode } from '../../model/node.ts';
import type { Parameter } from '../../model/solution.ts';
import { show } from '../../model/wording.ts';
import { type Element, parseXml, XmlError } from '../../xml/xml.ts';
import { readContentType } from './content-types.ts';
import { attributeOf, childNamed, childrenNamed, nameOf, pnpNamespace } from './elements.ts';
import { readFields } from './fields.ts';
import { readList } from './lists.ts';
import { Template } from './template.ts';

const roots = ['Provisioning', 'ProvisioningTemplate', 'SharePointProvisioningTemplate'];

/** Attributes that describe a template and change nothing on a site. */
const about = [
  'ID',
  'Version',
  'Author',
  'Generator',
  'DisplayName',
  'Description',
  'ImagePreviewUrl',
];

function readSite(template: Template, element: Element): ModelNode[] {
  const owner = 'the template';
  template.reportRest(element, owner, {
    attributes: [...about, 'BaseSiteTemplate', 'Scope', 'TemplateCultureInfo'],
    children: ['SiteFields', 'ContentTypes', 'Lists', 'Properties'],
  });
  const items = (container: string, item: string): Element[] =>
    template.items(element, container, item, owner);
  // In this order, so that each knows which of the objects that it uses were left out.
  return [
    readFields(template, items('SiteFields', 'Field'), template.leftOut),
    items('ContentTypes', 'ContentType').flatMap((item) => readContentType(template, item)),
    items('Lists', 'ListInstance').flatMap((item) => readList(template, item)),
  ].flat();
}

/** The template for this site. Like PnP given one site, it takes the first. */
function chooseTemplate(template: Template, root: Element): Element | undefined {
  // Localizations act only through tokens, which are reported where they stand.
  const children = ['Preferences', 'Localizations', 'Templates'];
  template.reportRest(root, 'the file', { attributes: about, children });
  const preferences = childNamed(root, 'Preferences');
  if (preferences) {
    template.reportRest(preferences, 'Preferences', {
      attributes: about,
      children: ['Parameters'],
    });
    for (const list of childrenNamed(preferences, 'Parameters')) {
      template.reportRest(list, 'Parameters', { children: ['Parameter'] });
    }
  }
  const [first, ...others] = template.items(
    root,
    'Templates',
    'ProvisioningTemplate',
    'the file',
    about,
  );
  for (const other of others) {
    template.report(
      `the template ${show(attributeOf(other, 'ID'))}, which is not the file's first`,
      other,
    );
  }
  return first;
}

/** Reads a PnP template of any schema version. `known` parameters keep their names and types. */
export function readPnpTemplate(
  text: string,
  file: string,
  known: Record<string, Parameter> = {},
): Checked<Model> & { parameters?: Record<string, Parameter> } {
  let root: Element;
  try {
    root = parseXml(text);
  } catch (thrown) {
    if (!(thrown instanceof XmlError)) throw thrown;
    const { message, line, column } = thrown;
    return {
      diagnostics: [error('malformed-xml', `Malformed XML: ${message}.`, { file, line, column })],
    };
  }

  const template = new Template(file, root, known);
  if (!roots.includes(nameOf(root)) || !pnpNamespace.test(root.namespaceURI ?? '')) {
    const namespace = root.namespaceURI
      ? `the namespace ${show(root.namespaceURI)}`
      : 'no namespace';
    const message = `Not a PnP template: found <${root.tagName}> in ${namespace}, expected <Provisioning> or <ProvisioningTemplate> in http://schemas.dev.office.com/PnP/YYYY/MM/ProvisioningSchema.`;
    return { diagnostics: [error('unknown-format', message, template.sourceOf(root))] };
  }

  const site = nameOf(root) === 'Provisioning' ? chooseTemplate(template, root) : root;
  const children = site ? readSite(template, site) : [];
  const { unsupported } = template;
  const isEmpty = children.length === 0 && unsupported.length === 0;
  return {
    value: { file, children, unsupported },
    parameters: template.parameters.declarations(template),
    diagnostics: isEmpty
      ? [warning('empty-model', 'The template declares nothing.', template.sourceOf(root))]
      : [],
  };
}
