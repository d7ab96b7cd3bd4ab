import { readdir } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../formats/fixtures.ts';
import { cli, cliJson, startCli } from '../support/programs.ts';
import { change, otherSystem, requestXml } from './fixtures.ts';

// The example of MPF's page on `try`, and the lookup file of its page on translation.
const example = `<request>
  <data />
  <context>
    <clientContext clientTransactionId="53367B03-63D3-44ae-B8AD-C1E57E876E70" />
  </context>
  <procedure>
    <try>
      <execute namespace="Error Provider" procedure="SetError">
        <executeData>
          <hr>0x82101391</hr>
          <desc>That user name is taken</desc>
        </executeData>
        <after source="executeData" destination="data" />
      </execute>
    </try>
    <catch>
      <execute namespace="Error Provider" procedure="TranslateProvisioningError">
        <executeData>
          <errorMessageContext>adduser</errorMessageContext>
          <locId>1033</locId>
        </executeData>
        <after source="executeData" destination="data" />
      </execute>
    </catch>
  </procedure>
</request>`;

const lookup = `<Items>
  <Item name="adduser|0x82101391">
    <message>Choose another user name.</message>
    <errorCode>0x82102101</errorCode>
  </Item>
</Items>`;

test("MPF's example ends in the mapped code and message, and leaves no state", async () => {
  const folder = await folderWith({
    'request.xml': example,
    'cache/1033/default_errors.xml': lookup,
  });
  const { code, json } = await cliJson(folder, ['run', 'request.xml', '--errors', 'cache']);
  expect([code, json.status]).toEqual([1, 'failed']);
  expect(json.error).toMatchObject({
    code: '0x82102101',
    message: 'Choose another user name.',
    original: { code: '0x82101391', message: 'That user name is taken' },
    file: 'request.xml',
    line: 8,
  });
  expect(json.response).toMatch(/^<response><data\/><errorContext /);
  expect(await readdir(folder)).toEqual(['cache', 'request.xml']);
});

test('an invalid request is refused before any call, with a code of the same form', async () => {
  const { url, seen } = await otherSystem();
  const folder = await folderWith({ 'request.xml': requestXml(`${change(url)}\n<try/>`) });
  const { code, json } = await cliJson(folder, ['run', 'request.xml']);
  expect([code, seen]).toEqual([1, []]);
  expect(json).toMatchObject({ status: 'failed', error: { code: '0x80070057', line: 2 } });
});

test('the next run undoes one that was killed in the middle of a call', async () => {
  const { url, seen, lines } = await otherSystem(({ line }) =>
    line === 'POST /b' ? 'hang' : undefined,
  );
  const folder = await folderWith({
    'first.xml': requestXml(change(`${url}/a`) + change(`${url}/b`)),
    'second.xml': requestXml(change(`${url}/c`), { data: '<kept/>' }),
  });
  const { child, ended } = startCli(folder, ['run', 'first.xml']);
  await vi.waitUntil(() => seen.length === 2, { timeout: 90_000 });
  child.kill('SIGKILL');
  await ended;

  const { code, stdout } = await cli(folder, ['run', 'second.xml']);
  expect([code, stdout]).toEqual([0, '<response><data><kept/></data></response>\n']);
  expect(lines()).toEqual(['POST /a', 'POST /b', 'DELETE /b', 'DELETE /a', 'POST /c']);
});

test('a run that was killed in a queued call has succeeded, and the next one finishes the call', async () => {
  const { url, seen, lines } = await otherSystem(() => (seen.length === 2 ? 'hang' : undefined));
  const queued = change(`${url}/later`).replaceAll(/(?<=<\/?)execute\b/g, 'queue');
  const folder = await folderWith({
    'first.xml': requestXml(change(`${url}/a`) + queued),
    'empty.xml': requestXml(''),
  });
  const { child, ended } = startCli(folder, ['run', 'first.xml']);
  await vi.waitUntil(() => seen.length === 2, { timeout: 90_000 });
  child.kill('SIGKILL');
  await ended;

  expect((await cli(folder, ['run', 'empty.xml'])).code).toBe(0);
  expect(lines()).toEqual(['POST /a', 'POST /later', 'POST /later']);
});
