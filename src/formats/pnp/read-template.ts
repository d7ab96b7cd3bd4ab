import { error, warning } from '../../errors/diagnostic.ts';
import type { Checked, Model, ModelNode } from '../../model/node.ts';
import type { Parameter } from '../../model/solution.ts';
import { show } from '../../model/wording.ts';
import type { Element } from '../../xml/xml.ts';
import { readContentType } from './content-types.ts';
import { attributeOf, childNamed, childrenNamed, isTemplateRoot, nameOf } from './elements.ts';
import { TemplateDocument } from './includes.ts';
import { openPnpPackage } from './package.ts';
import { readXml, TemplateFiles } from './template-files.ts';
import { type Content, inMemory } from '../../storage/content.ts';
import { decodeText } from '../decode.ts';
import { type FileSource, memorySource } from '../file-source.ts';
import { readFields } from './fields.ts';
import { readList } from './lists.ts';
import { Template } from './template.ts';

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

export interface PnpModel extends Checked<Model> {
  /** Those that the template declares or uses. */
  parameters?: Record<string, Parameter>;
  /** The side files, by the paths that the model names them by. */
  contents?: Map<string, Content>;
}

export interface Surroundings {
  /** Parameters that keep their names and types. */
  parameters?: Record<string, Parameter>;
  /** Where includes and side files are found. */
  sideFiles?: FileSource;
}

/** Reads a PnP template of any schema version. */
export function readPnpTemplate(
  text: string,
  file: string,
  { parameters = {}, sideFiles = memorySource([]) }: Surroundings = {},
): PnpModel {
  const { value: root, diagnostics } = readXml(text, file);
  if (!root) return { diagnostics };
  const source = { file, line: root.lineNumber ?? 1, column: root.columnNumber ?? 1 };
  if (!isTemplateRoot(root)) {
    const namespace = root.namespaceURI
      ? `the namespace ${show(root.namespaceURI)}`
      : 'no namespace';
    const message = `Not a PnP template: found <${root.tagName}> in ${namespace}, expected <Provisioning> or <ProvisioningTemplate> in http://schemas.dev.office.com/PnP/YYYY/MM/ProvisioningSchema.`;
    return { diagnostics: [error('unknown-format', message, source)] };
  }

  const files = new TemplateFiles(sideFiles, file);
  const template = new Template(new TemplateDocument(root, file, files), parameters);
  const site = nameOf(root) === 'Provisioning' ? chooseTemplate(template, root) : root;
  const children = site ? readSite(template, site) : [];
  const { unsupported } = template;
  const isEmpty = children.length + unsupported.length + files.diagnostics.length === 0;
  return {
    value: { file, children, unsupported },
    parameters: template.parameters.declarations(template),
    contents: files.contents,
    diagnostics: isEmpty
      ? [warning('empty-model', 'The template declares nothing.', source)]
      : files.diagnostics,
  };
}

/** Places inside a package are written as if it were a folder: `site.pnp/template.xml`. */
export async function readPnpPackage(
  bytes: Uint8Array,
  file: string,
  parameters: Record<string, Parameter>,
): Promise<PnpModel> {
  const { value: opened, diagnostics } = await openPnpPackage(bytes, file);
  const content = opened?.files.get(opened.template);
  if (!opened || !content) return { diagnostics };
  const inner = `${file}/${opened.template}`;
  const { value: text, diagnostics: undecoded } = decodeText(inMemory(content), inner);
  if (text === undefined) return { diagnostics: undecoded };

  const sideFiles = memorySource([...opened.files].map(([path, it]) => [`${file}/${path}`, it]));
  const read = readPnpTemplate(text, inner, { parameters, sideFiles });
  return { ...read, value: read.value && { ...read.value, file } };
}
