import { copyFile, mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runAction } from '../../src/local/action-runner.ts';
import { pnp } from '../support/pnpjs.ts';
import { root, useStack } from '../support/stack.ts';
import { corpusPath } from './corpus.ts';

const app = useStack();
const { files } = JSON.parse(await readFile(corpusPath('pnp/expected.json'), 'utf8'));

async function expectFields(fields: any, expected: any[]) {
  for (const { id, internalName, name, type } of expected) {
    expect(await fields.getById(id)()).toMatchObject({
      InternalName: internalName ?? name,
      ...(type && { TypeAsString: type }),
    });
  }
}

async function expectList(list: any, expected: any) {
  expect(await list()).toMatchObject({
    Title: expected.title,
    BaseTemplate: expected.templateType,
  });
  await expectFields(list.fields, [...expected.fields, ...expected.fieldRefs]);

  if (expected.contentTypeBindings.length > 0) {
    const parentOf = (id: string) => id.slice(0, -34);
    const bound = (await list.contentTypes()).map(({ StringId }: any) => parentOf(StringId));
    const wanted = expected.contentTypeBindings.map(({ id }: any) => id);
    expect(new Set(bound)).toEqual(new Set([...wanted, '0x0120']));
    const { ContentTypeOrder } = await list.rootFolder.select('ContentTypeOrder')();
    expect(parentOf(ContentTypeOrder[0].StringValue)).toBe(
      expected.contentTypeBindings.find((each: any) => each.default).id,
    );
  }
  if (expected.views.length > 0) {
    const views = await list.views.expand('ViewFields')();
    expect(
      views.map(({ Title, ViewFields }: any) => ({
        displayName: Title,
        viewFields: ViewFields.Items,
      })),
    ).toEqual(expected.views);
  }
}

test.each([
  ['spfx-toast-list', false],
  ['ps-pictures', false],
  ['ps-one-field', false],
  ['spfx-item-order-field', false],
  ['schema-lookup-field', true],
])(
  '%s.xml goes through the action and the function app, and then settles',
  async (name, hasRows) => {
    const workspace = await mkdtemp(join(tmpdir(), 'sitewright-'));
    onTestFinished(() => rm(workspace, { recursive: true }));
    await copyFile(corpusPath('pnp/templates', `${name}.xml`), join(workspace, `${name}.xml`));
    const { simulator, connectionString } = app.stack;
    const site = simulator.siteUrl(name);
    const deploy = () =>
      runAction({
        action: root,
        workspace,
        env: { GITHUB_REF: 'refs/tags/v1.0.0' },
        inputs: {
          command: 'deploy',
          path: `${name}.xml`,
          site,
          'connection-string': connectionString,
          'skip-unsupported': String(hasRows),
        },
      });

    const { outputs, annotations } = await deploy();
    expect(annotations.map(({ message }) => message)).toEqual(
      hasRows ? [expect.stringContaining('DataRows')] : [],
    );
    expect(outputs.status).toBe('succeeded');

    const { web } = pnp(site);
    const [expected] = files[`templates/${name}.xml`].templates;
    await expectFields(web.fields, expected.siteFields);
    for (const { id, name: typeName, fieldRefs } of expected.contentTypes) {
      const type = web.contentTypes.getById(id);
      expect((await type()).Name).toBe(typeName);
      const links = (await type.fieldLinks()).map(({ Id, Name }: any) => ({ id: Id, name: Name }));
      expect(links.slice(-fieldRefs.length)).toEqual(fieldRefs);
    }
    for (const list of expected.lists)
      await expectList(web.getList(`/sites/${name}/${list.url}`), list);

    const sent = simulator.requests.length;
    expect((await deploy()).outputs).toMatchObject({ status: 'succeeded', changes: '0' });
    expect(simulator.requests.slice(sent).filter(({ writes }) => writes)).toEqual([]);
  },
);
