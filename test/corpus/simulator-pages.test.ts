import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { connect, type TestSite, useSimulator, verbose } from '../simulator/harness.ts';
import { corpusPath } from './corpus.ts';

const freshSite = useSimulator();
const recordedSite = () => connect(freshSite().simulator, 'prov-2');
const load = (name: string) =>
  JSON.parse(readFileSync(corpusPath('sharepoint', 'recorded', `${name}.json`), 'utf8'));

/** Sends a recorded request, with its placeholders filled in. */
async function replay(name: string, site: TestSite, values: Record<string, string> = {}) {
  const { request, response } = load(name);
  const path = request.url
    .replace('{web}/_api/', '')
    .replace(/\{([^}]+)\}/g, (_: string, key: string) => values[key]);
  const headers = { 'Content-Type': verbose };
  const reply = await site.rest(request.method, path, request.body ?? undefined, headers);
  expect(reply.status).toBe(response.status);
  return { ...reply, recorded: response.body };
}

it('takes a navigation node through its life as recorded', async () => {
  const site = recordedSite();
  const created = await replay('navigation-create', site);
  const { Id } = created.json;
  expect(created.json).toEqual({ ...created.recorded, Id });

  const changes = { Title: 'Test node - Title Changed', Url: site.url };
  expect((await site.rest('PATCH', `web/navigation/GetNodeById(${Id})`, changes)).status).toBe(204);
  const updated = await replay('navigation-read-after-update', site, { node: Id });
  expect(updated.json).toEqual({ ...updated.recorded, Id });

  expect((await replay('navigation-delete', site, { node: Id })).text).toBe('');
  const missing = await replay('navigation-read-missing-is-200', site);
  expect(missing.json).toEqual(missing.recorded);
});

it('adds a page from the template as recorded', async () => {
  const site = recordedSite();
  const { UniqueId } = await site.sp.web.getFolderByServerRelativePath('/sites/prov-2/SitePages')();
  const { json, recorded } = await replay('page-create-template-file', site, {
    folder: UniqueId,
    'server-relative path': '/sites/prov-2/SitePages/PNP_SDK_TEST_PublishPage.aspx',
  });
  const steady = (file: any) =>
    'CheckOutType Level MajorVersion MinorVersion Name ServerRelativeUrl Title UIVersion UIVersionLabel'
      .split(' ')
      .map((name) => [name, file[name]]);
  expect(steady(json)).toEqual(steady(recorded));
});

it('holds a canvas on the list item as HTML that starts as recorded', async () => {
  const site = freshSite();
  const { Id } = (await site.rest('POST', 'sitepages/pages', {})).json;
  const text = { editorType: 'CKEditor', controlType: 4, innerHTML: '<p>Text</p>' };
  await site.rest('POST', `sitepages/pages(${Id})/SavePage`, {
    CanvasContent1: JSON.stringify([text]),
  });
  const item = await site.sp.web.lists
    .getByTitle('Site Pages')
    .items.getById(Id)
    .select('CanvasContent1')();
  const lines: string[] = load('page-read-canvas-in-batch').response.bodyLines;
  const recorded = JSON.parse(
    `{${lines.find((line) => line.startsWith('"CanvasContent1"'))!.slice(0, -1)}}`,
  );
  const start = (html: string) =>
    /<div data-sp-canvascontrol.*?controlType&quot;&#58;4/.exec(html)![0];
  expect(start(item.CanvasContent1)).toBe(start(recorded.CanvasContent1));
});
