import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isError } from '../../src/errors/diagnostic.ts';
import { loadSolution } from '../../src/formats/load-solution.ts';
import type { ModelNode } from '../../src/model/node.ts';
import { sketch } from '../../src/model/rules/survey.ts';
import { corpusPath } from './corpus.ts';

interface Field {
  id: string;
  internalName: string;
  type: string;
}

interface Expected {
  format: string;
  xincludes?: { resolved: number };
  parameters: { key: string; value: string }[];
  templates: {
    siteFields: Field[];
    contentTypes: { id: string; name: string; fieldRefs: { id: string }[] }[];
    lists: {
      title: string;
      url: string;
      templateType: number;
      contentTypeBindings: { id: string; default: boolean; remove: boolean }[];
      fields: Field[];
      fieldRefs: { id: string }[];
      views: { displayName: string; viewFields: string[] }[];
      dataRowCount: number;
    }[];
  }[];
}

const expected: Record<string, Expected> = JSON.parse(
  readFileSync(corpusPath('pnp', 'expected.json'), 'utf8'),
).files;

const load = (file: string) => loadSolution(corpusPath('pnp', file), { skipUnsupported: true });

/** Both sides as text, with `{Key}` for a parameter. */
const written = (text: string) => text.replace(/\{parameter:/gi, '{');
const read = (node: ModelNode, key: string) => sketch(node.definition[key]);
const ofKind = (nodes: ModelNode[], kind: string) => nodes.filter((node) => node.kind === kind);

function describeFields(nodes: ModelNode[]) {
  return ofKind(nodes, 'field').map((node) => ({
    id: read(node, 'id'),
    internalName: read(node, 'name'),
    type: / Type="(\w+)"/.exec(read(node, 'xml') ?? '')?.[1],
  }));
}

const singleFiles = Object.entries(expected).filter(
  ([, { format, xincludes }]) => format === 'xml' && xincludes?.resolved === 0,
);

test.each(singleFiles)('%s agrees with expected.json', async (file, { templates, parameters }) => {
  const { value, diagnostics } = await load(file);
  expect(diagnostics.filter(isError)).toEqual([]);
  const { children, unsupported } = value!.models[0]!;
  const { siteFields, contentTypes, lists } = templates[0]!;

  // Something may be missing only if it is reported as unsupported, by name.
  const reported = (...parts: string[]) =>
    unsupported.some(({ what }) => parts.every((part) => what.includes(part)));
  const allFields = [...siteFields, ...lists.flatMap(({ fields }) => fields)];
  const lost = allFields.filter(({ internalName }) =>
    [', a taxonomy field', ' in Formula of'].some((why) =>
      reported(`field "${internalName}"`, why),
    ),
  );
  const isKept = (key: string) => !lost.some((it) => it.id === key || it.internalName === key);
  const keptFields = (fields: Field[]) => fields.filter(({ id }) => isKept(id));
  const keptIds = (links: { id: string }[]) => links.map(({ id }) => id).filter(isKept);
  const ids = (node: ModelNode, kind: string) =>
    ofKind(node.children, kind).map((it) => read(it, 'id'));

  expect(describeFields(children)).toEqual(keptFields(siteFields));
  expect(
    ofKind(children, 'contentType').map((node) => [
      read(node, 'id')?.toLowerCase(),
      read(node, 'name'),
      ids(node, 'fieldLink'),
    ]),
  ).toEqual(
    contentTypes.map((it) => [it.id.toLowerCase(), written(it.name), keptIds(it.fieldRefs)]),
  );

  const keptLists = lists.filter(({ title }) => !reported(`in Url of the list "${title}"`));
  const nodes = ofKind(children, 'list');
  expect(nodes.map((node) => read(node, 'url'))).toEqual(keptLists.map(({ url }) => written(url)));
  for (const [index, list] of keptLists.entries()) {
    const node = nodes[index]!;
    const owner = `of the list "${list.title}"`;
    expect(read(node, 'title')).toBe(
      reported(`in Title ${owner}`) ? undefined : written(list.title),
    );
    expect(node.definition.template).toBe(list.templateType);
    expect(describeFields(node.children)).toEqual(keptFields(list.fields));
    expect(ids(node, 'listFieldLink')).toEqual(keptIds(list.fieldRefs));
    expect(
      ofKind(node.children, 'contentTypeBinding').map(({ definition }) => ({
        id: definition.name,
        default: definition.default,
        remove: definition.remove ?? false,
      })),
    ).toEqual(list.contentTypeBindings);
    expect(
      ofKind(node.children, 'view').map((view) => [
        read(view, 'title'),
        view.definition.fields ?? [],
      ]),
    ).toEqual(
      list.views
        .filter(({ displayName }) => !reported(`view "${displayName}" ${owner}, whose Type`))
        .map(({ displayName, viewFields }) => [written(displayName), viewFields.filter(isKept)]),
    );
    expect(reported(`DataRows ${owner}`)).toBe(list.dataRowCount > 0);
  }

  for (const { key, value: given } of parameters.filter((it) => /^[^{]+$/.test(it.value))) {
    expect(value!.parameters[key]?.default).toBe(given);
  }
});

test.each([
  ['spfx-toast-list.xml', []],
  ['ps-pictures.xml', []],
  ['ps-one-field.xml', []],
  ['spfx-item-order-field.xml', []],
  ['schema-lookup-field.xml', ['Not supported: DataRows of the list "Orders"']],
])('%s reads cleanly', async (name, messages) => {
  const { diagnostics } = await load(`templates/${name}`);
  expect(diagnostics.map(({ message }) => message.split('.')[0])).toEqual(messages);
});

test('every file in the corpus gives a solution or says why not', async () => {
  const entries = readdirSync(corpusPath(), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  expect(files.length).toBeGreaterThan(singleFiles.length);
  for (const { parentPath, name } of files) {
    const { value, diagnostics } = await loadSolution(`${parentPath}/${name}`);
    expect(value !== undefined || diagnostics.some(isError), name).toBe(true);
  }
});
