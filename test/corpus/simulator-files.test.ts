import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useSimulator } from '../simulator/harness.ts';
import { corpusPath } from './corpus.ts';

const freshSite = useSimulator();
const load = (name: string) =>
  JSON.parse(readFileSync(corpusPath('sharepoint', 'recorded', `${name}.json`), 'utf8'));
const namesIn = (value: object) =>
  Object.keys(value)
    .filter((name) => !name.includes('odata.'))
    .toSorted();

async function prepare(settings: object = {}) {
  const site = freshSite();
  const { list } = await site.addList('Work', [], 101);
  await list.update({ EnableVersioning: true, ...settings });
  const put = (text: string) =>
    list.rootFolder.files.addUsingPath('a.txt', text, { Overwrite: true });
  const { UniqueId } = await put('');
  async function replay(name: string, body?: string) {
    const { request, response } = load(name);
    const url = request.url
      .replace('{web}/_api/', '')
      .replace('{file}', UniqueId)
      .replace('{upload}', '00000000-0000-0000-0000-000000000001');
    return { actual: await site.rest(request.method, url, body), recorded: response };
  }
  return { file: site.sp.web.getFileById(UniqueId), put, replay };
}

it('takes the recorded chunks', { timeout: 60_000 }, async () => {
  const { replay } = await prepare();
  for (const name of ['file-chunked-2-start', 'file-chunked-3-continue']) {
    const { actual, recorded } = await replay(name, 'a'.repeat(10_485_760));
    expect([actual.status, actual.json.value]).toEqual([recorded.status, recorded.body.value]);
  }
  const { actual, recorded } = await replay('file-chunked-4-finish', 'a'.repeat(145_792));
  expect(namesIn(actual.json)).toEqual(namesIn(recorded.body));
  expect(actual.json.Length).toBe(recorded.body.Length);
  expect(actual.json.ContentTag.slice(38)).toBe(recorded.body.ContentTag.slice(38));
});

it('checks in, and refuses to discard a check-out that is not there', async () => {
  const { file, replay } = await prepare();
  await file.checkout();
  const checkIn = await replay('file-checkin');
  expect(checkIn.actual.status).toBe(checkIn.recorded.status);
  const { actual, recorded } = await replay('err-file-not-checked-out');
  expect(actual.json['odata.error'].code).toBe(recorded.body['odata.error'].code);
});

it('numbers versions as recorded', async () => {
  const { file, put } = await prepare({ EnableMinorVersions: true });
  for (const text of ['Two', 'Three', 'Four']) await put(text);
  await file.publish();
  await put('Five');
  const outline = (versions: any[]) =>
    versions.map((one) => [one.ID, one.VersionLabel, namesIn(one)]);
  expect(outline(await file.versions())).toEqual(
    outline(load('file-versions-read').response.body.Versions),
  );
});
