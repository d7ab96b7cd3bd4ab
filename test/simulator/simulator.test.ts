import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RequestLog } from '../../src/simulator/request-log.ts';
import {
  type Fault,
  type SimulatorOptions,
  startSimulator,
} from '../../src/simulator/simulator.ts';
import { column, connect, statuses, type TestSite, useSimulator } from './harness.ts';

const freshSite = useSimulator();
const newList = (Title: string) => [
  'POST',
  'web/lists',
  JSON.stringify({ Title, BaseTemplate: 100 }),
];
const listsOf = (site: TestSite) =>
  Object.keys(site.snapshot().lists).filter((url) => url.startsWith('Lists/'));

function siteWith(fault: Fault) {
  const site = freshSite();
  onTestFinished(site.simulator.intercept(() => fault));
  return site;
}

async function start(options: SimulatorOptions) {
  const simulator = await startSimulator(options);
  onTestFinished(() => simulator.close());
  return connect(simulator, 'a');
}

function temporaryFile() {
  const folder = mkdtempSync(join(tmpdir(), 'simulator-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'state.json');
}

describe('faults', () => {
  const both = ['Lists/A', 'Lists/B'];
  const cases: [Fault, number, number[], string[]][] = [
    [{ type: 'throttle', retryAfter: 2, status: 503 }, 503, [], []],
    [{ type: 'throttle', retryAfter: 2, operation: 1 }, 200, [201, 429], ['Lists/A']],
    [{ type: 'error' }, 500, [], []],
    [{ type: 'error', status: 403, operation: 0 }, 200, [403, 201], ['Lists/B']],
    [{ type: 'timeout' }, 500, [], both],
    [{ type: 'save-conflict', operation: 0 }, 200, [409, 201], both],
    [{ type: 'delay', ms: 1 }, 200, [201, 201], both],
  ];
  it.each(cases)('%j in a batch', async (fault, status, parts, lists) => {
    const site = siteWith(fault);
    const reply = await site.batch([newList('A'), newList('B')]);
    expect([reply.status, statuses(reply.text), listsOf(site)]).toEqual([status, parts, lists]);
  });

  it('says how long to wait', async () => {
    const reply = await siteWith({ type: 'throttle', retryAfter: 7 }).rest('GET', 'web');
    expect([reply.status, reply.headers.get('retry-after')]).toEqual([429, '7']);
  });

  it('drops a request unexecuted', async () => {
    const site = siteWith({ type: 'drop' });
    await expect(site.batch([newList('A')])).rejects.toThrow('fetch failed');
    expect(listsOf(site)).toEqual([]);
  });

  it('loses a reply after the work is done', async () => {
    let seen: string[] = [];
    const site = siteWith({ type: 'lose-reply', before: async () => void (seen = listsOf(site)) });
    await expect(site.batch([newList('A')])).rejects.toThrow('fetch failed');
    expect(seen).toEqual(['Lists/A']);
  });

  it('stops CSOM at the operation, inside a 200', async () => {
    const site = siteWith({ type: 'error', operation: 1, message: 'No.' });
    const reply = await site.csom((request) =>
      ['71', '72', '73'].map((id) => request.addContentType(`0x01${id}`, `T${id}`)),
    );
    expect([reply.status, reply.error]).toEqual([200, 'No.']);
    expect(Object.keys(site.snapshot().contentTypes).filter((name) => /^T\d/.test(name))).toEqual([
      'T71',
    ]);
  });
});

describe('the request log', () => {
  it('tells reads from writes', async () => {
    const site = freshSite();
    await site.rest('POST', 'contextinfo');
    await site.batch([['GET', 'web'], newList('A')]);
    await site.csom((request) => {
      request.act('Query', request.web, '', '<Query SelectAllProperties="true" />');
      request.call(request.addContentType('0x0171', 'T'), 'Update', true);
    });
    const logged = site.simulator.requests.filter((request) => request.site === site.name);
    expect(
      logged.map(({ writes, operations }) => [
        writes,
        ...operations.map((one) => `${one.method} ${one.writes}`),
      ]),
    ).toEqual([
      [false, 'POST false'],
      [true, 'GET false', 'POST true'],
      [true, 'Query false', 'Add true', 'Update true'],
    ]);
    expect(logged[2]?.operations[2]?.url).toBe('Web/ContentTypes/Add(0x0171, T)/Update(true)');
  });

  it('forgets the oldest requests', () => {
    const log = new RequestLog();
    const request = {
      site: 'a',
      method: 'POST',
      headers: {},
      body: 'x'.repeat(2e6),
      writes: true,
      operations: [],
    };
    for (let index = 0; index < 100; index++) log.add({ ...request, url: String(index) });
    expect(log.entries.length).toBeLessThanOrEqual(32);
    expect(log.entries.at(-1)?.url).toBe('99');
  });
});

describe('snapshots', () => {
  async function build(site: TestSite, names: string[]) {
    const { id } = await site.addList('Clients');
    const columns = names.map((name) => column(name, 'Lookup', `List="{${id}}"`));
    for (const xml of columns) await site.sp.web.fields.createFieldAsXml(xml);
    const { data } = await site.sp.web.contentTypes.add('', 'Memo');
    const { list } = await site.addList('Work');
    await list.contentTypes.addAvailableContentType(data.StringId);
    await list.views.add('Open');
    await list.items.add({ Title: `See ${site.url}/Lists/Clients` });
    return site;
  }

  it('are equal for two sites that were built alike', async () => {
    const [one, other] = [
      await build(freshSite(), ['A', 'B']),
      await build(freshSite(), ['B', 'A']),
    ];
    expect(one.snapshot()).toEqual(other.snapshot());
  });

  it('show a lookup whose list was replaced', async () => {
    const site = await build(freshSite(), ['A']);
    expect(site.snapshot().fields.A?.LookupList).toBe('{list Lists/Clients}');
    await site.sp.web.lists.getByTitle('Clients').delete();
    await site.addList('Clients');
    expect(site.snapshot().fields.A?.LookupList).toBe('{missing list}');
  });

  it('show a change to a built-in column on its own site only, and not once it is undone', async () => {
    const site = freshSite();
    const field = site.sp.web.fields.getByInternalNameOrTitle('Title');
    await field.update({ Description: 'New', Indexed: true });
    expect(site.snapshot()).not.toEqual(freshSite().snapshot());
    await field.update({ Description: '', Indexed: false });
    expect(site.snapshot()).toEqual(freshSite().snapshot());
  });
});

describe('options', () => {
  it('saves each write before it answers, for a simulator on another port', async () => {
    const stateFile = temporaryFile();
    const first = await start({ stateFile });
    const { id } = await first.addList('Work', [column('Code')], 101);
    await first.sp.web.lists.getById(id).rootFolder.files.addUsingPath('a.txt', 'Hello');

    const second = await start({ stateFile });
    expect(second.snapshot()).toEqual(first.snapshot());
    expect((await second.sp.web()).Url).toBe(second.url);
    expect(await second.sp.web.lists.getById(id).rootFolder.files.getByUrl('a.txt').getText()).toBe(
      'Hello',
    );
  });

  it('names a state file that it cannot read', async () => {
    const stateFile = temporaryFile();
    writeFileSync(stateFile, '{');
    await expect(startSimulator({ stateFile })).rejects.toThrow(
      `${stateFile} is not a simulator state file`,
    );
  });

  it('asks authorize about each request', async () => {
    const { rest } = await start({ authorize: (header) => header === 'Bearer good' });
    expect((await rest('GET', 'web')).status).toBe(401);
    expect((await rest('GET', 'web', undefined, { Authorization: 'Bearer good' })).status).toBe(
      200,
    );
  });
});
