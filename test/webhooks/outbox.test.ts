import { randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { folderStorage } from '../../src/storage/folder-storage.ts';
import { announce, deliver, type DeliveryOptions } from '../../src/webhooks/outbox.ts';
import { scratchFolder, serve, textOf } from '../storage/fixtures.ts';

const secret = `whsec_${randomBytes(32).toString('base64')}`;
const event = { id: 'd1-succeeded', type: 'deployment.succeeded', data: { version: '1.2.0' } };
const status =
  (code: number, headers = {}) =>
  (response: ServerResponse) =>
    void response.writeHead(code, headers).end();

/** An endpoint that gives these replies and then repeats the last, and a queue without a clock. */
async function setUp(...replies: ((response: ServerResponse) => void)[]) {
  const received: { id: unknown; payload: unknown }[] = [];
  const origin = await serve((request, response) => {
    void text(request).then((body) => {
      const payload = new Webhook(secret).verify(body, request.headers as Record<string, string>);
      received.push({ id: request.headers['webhook-id'], payload });
      (replies[received.length - 1] ?? replies.at(-1)!)(response);
    });
  });
  const queue = { down: false, messages: [] as unknown[], delays: [] as number[] };
  const storage = folderStorage(await scratchFolder());
  const send = async (_queue: string, message: object, delay = 0) => {
    if (queue.down) throw new Error('The queue is down.');
    queue.messages.push(JSON.parse(JSON.stringify(message)));
    queue.delays.push(delay);
  };
  const outbox = { storage, queues: { send } };
  const endpoints = [{ url: `${origin}/HUSH`, secret }];

  async function drain(options?: DeliveryOptions) {
    const results = [];
    while (queue.messages.length > 0) {
      results.push(await deliver(outbox, endpoints, queue.messages.shift(), options));
    }
    return results;
  }
  async function stored() {
    const paths = await storage.list('');
    return Promise.all(paths.map(async (p) => JSON.parse(textOf((await storage.read(p))?.bytes)!)));
  }
  return { outbox, endpoints, queue, received, drain, stored };
}

const outcomes = (results: { outcome: string }[]) => results.map(({ outcome }) => outcome);

test('each endpoint gets an event once, however often it is announced or queued', async () => {
  const { outbox, endpoints, queue, received, drain } = await setUp(status(204));
  endpoints.push({ url: `${endpoints[0]!.url}/second`, secret });
  await announce(outbox, endpoints, event);
  await announce(outbox, endpoints, event);
  queue.messages.push(queue.messages[0]);
  expect(outcomes(await drain())).toEqual(['delivered', 'delivered', 'skipped']);
  await announce(outbox, endpoints, event);
  expect(queue.messages).toEqual([]);
  const payload = { type: event.type, timestamp: expect.stringMatching(/Z$/), data: event.data };
  expect(received).toEqual(endpoints.map(() => ({ id: event.id, payload })));
});

test('a crash between storing and queueing is made good, at first and on a retry', async () => {
  const { outbox, endpoints, queue, received, drain } = await setUp(status(500), status(200));
  queue.down = true;
  await expect(announce(outbox, endpoints, event)).rejects.toThrow('down');
  queue.down = false;
  await announce(outbox, endpoints, event);
  queue.down = true;
  await expect(deliver(outbox, endpoints, queue.messages[0])).rejects.toThrow('down');
  queue.down = false;
  expect(outcomes(await drain())).toEqual(['skipped', 'delivered']);
  expect(received).toEqual([received[0], received[0]]);
});

test('retries slow down and end after about a day, leaving the delivery stored', async () => {
  const { outbox, endpoints, queue, received, drain, stored } = await setUp(status(503));
  await announce(outbox, endpoints, { ...event, id: 'größe.1' });
  expect((await drain()).at(-1)?.outcome).toBe('undelivered');
  const hours = queue.delays.reduce((sum, delay) => sum + delay) / 3600;
  expect(hours).toBeGreaterThanOrEqual(24);
  expect(hours).toBeLessThan(29);
  expect(queue.delays.slice(0, 9)).toEqual(queue.delays.slice(0, 9).sort((a, b) => a - b));
  expect([...new Set(received.map(({ id }) => id))]).toEqual([expect.stringMatching(/^msg_\w+$/)]);
  expect(await stored()).toMatchObject([{ status: 'undelivered', payload: { data: event.data } }]);
});

test('Retry-After is honoured as seconds or a date, up to a day', async () => {
  const inAnHour = new Date(Date.now() + 3600_000).toUTCString();
  const replies = ['soon', '120', inAnHour, '9999999'].map((v) =>
    status(429, { 'retry-after': v }),
  );
  const { outbox, endpoints, queue, drain } = await setUp(...replies);
  await announce(outbox, endpoints, event);
  await drain({ firstRetrySeconds: 1 });
  expect(queue.delays).toEqual([0, 1, 120, expect.closeTo(3600, -3), 86_400]);
});

test.each<[string, string, (response: ServerResponse) => void]>([
  ['HTTP 410', 'undelivered', status(410)],
  ['redirects are not followed', 'retrying', status(307, { location: '/elsewhere' })],
  ['could not be reached', 'retrying', (response) => response.destroy()],
  ['Delivered', 'delivered', (response) => response.write('a reply that never ends')],
])('%s: %s, and nothing holds the URL or secret', async (said, outcome, reply) => {
  const { outbox, endpoints, queue, received, stored } = await setUp(reply);
  await announce(outbox, endpoints, event);
  const result = await deliver(outbox, endpoints, queue.messages[0]);
  expect(result).toEqual({ outcome, message: expect.stringContaining(said) });
  expect(received).toHaveLength(1);
  const everything = JSON.stringify([result, queue, await stored()]);
  for (const hidden of ['HUSH', '127.0.0.1', secret.slice(6)])
    expect(everything).not.toContain(hidden);
});

test('an endpoint that stays silent is tried again', async () => {
  const { outbox, endpoints, queue } = await setUp(() => {});
  await announce(outbox, endpoints, event);
  const result = await deliver(outbox, endpoints, queue.messages[0], { timeoutSeconds: 0.2 });
  expect(result).toEqual({ outcome: 'retrying', message: expect.stringContaining('in time') });
});

test('a URL that is not https is refused without a request', async () => {
  const { outbox, endpoints, received, drain } = await setUp(status(200));
  // The test's own server, under a spelling that is not taken for loopback.
  endpoints[0]!.url = endpoints[0]!.url.replace('127.0.0.1', '[::ffff:127.0.0.1]');
  await announce(outbox, endpoints, event);
  const message = expect.stringContaining('https://');
  expect(await drain()).toEqual([{ outcome: 'undelivered', message }]);
  expect(received).toEqual([]);
});

test('a delivery to an endpoint that was removed stays undelivered', async () => {
  const { outbox, endpoints, drain } = await setUp(status(200));
  await announce(outbox, endpoints.splice(0), event);
  expect(outcomes(await drain())).toEqual(['undelivered']);
});

test.each([
  ['text', 'damaged-document'],
  [{ format: 1, delivery: '../sites/a', attempts: 0 }, 'damaged-document'],
  [{ format: 2 }, 'newer-format'],
])('the message %j is refused', async (message, code) => {
  const { outbox } = await setUp();
  await expect(deliver(outbox, [], message)).rejects.toMatchObject({ code });
});
