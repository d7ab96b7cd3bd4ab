import { SitewrightError } from '../errors/sitewright-error.ts';
import { sha256Of } from '../storage/content.ts';
import { readDocument, updateDocument, withFormat, withoutFormat } from '../storage/documents.ts';
import type { Queues, Storage } from '../storage/storage.ts';
import { chatMessage, type Notice } from './chat.ts';
import { type Endpoint, post, type Refusal } from './post.ts';

export type { Endpoint };

export interface Outbox {
  storage: Storage;
  queues: Queues;
}

export interface WebhookEvent {
  id: string;
  type: string;
  data: object;
  /** What Teams and Slack are told. They hear nothing of an event without one. */
  notice?: Notice;
}

/** One event on its way to one endpoint. It stays when done, so that it is never sent anew. */
export interface Delivery {
  /** The `webhook-id` header. */
  id: string;
  /** A hash of the URL. */
  endpoint: string;
  payload: { type: string; timestamp: string; data: object };
  notice?: Notice;
  status: 'pending' | 'delivered' | 'undelivered';
  attempts: number;
  /** The pauses so far. Time in which the function app was down does not count. */
  waitedSeconds: number;
  /** Set until the message for the next attempt is known to be on the queue. */
  unqueued?: { delaySeconds: number };
  lastFailure?: string;
}

/** The queue message. One whose `attempts` are not the delivery's is a repeat. */
interface Pointer {
  delivery: string;
  attempts: number;
}

export interface DeliveryOptions {
  firstRetrySeconds?: number;
  timeoutSeconds?: number;
}

export interface DeliveryResult {
  outcome: 'delivered' | 'retrying' | 'undelivered' | 'skipped';
  /** A line for the log, which holds neither URL nor secret. */
  message: string;
}

const hour = 60 * 60;
const longestPauseSeconds = 4 * hour;
const giveUpSeconds = 24 * hour;

function hashOf(text: string): string {
  return sha256Of(text).slice(0, 32);
}

function pathOf(key: string): string {
  return `webhooks/${key}.json`;
}

/** Safe to repeat: a repeat only finishes what a crash left undone. */
export async function announce(
  outbox: Outbox,
  endpoints: Endpoint[],
  { id, type, data, notice }: WebhookEvent,
): Promise<void> {
  const listeners = endpoints.filter(({ format }) => notice || !format);
  for (const endpoint of new Set(listeners.map(({ url }) => hashOf(url)))) {
    const key = `${hashOf(id)}-${endpoint}`;
    const fresh: Delivery = {
      // Standard Webhooks forbids a dot in the id, and a header forbids much else.
      id: /^[\w-]{1,128}$/.test(id) ? id : `msg_${hashOf(id)}`,
      endpoint,
      payload: { type, timestamp: new Date().toISOString(), data },
      notice,
      status: 'pending',
      attempts: 0,
      waitedSeconds: 0,
      unqueued: { delaySeconds: 0 },
    };
    const stored = await updateDocument<Delivery>(outbox.storage, pathOf(key), (is) => is ?? fresh);
    await enqueue(outbox, key, stored);
  }
}

/** Handles one message of the webhooks queue. Throws only for a bad message or failing storage. */
export async function deliver(
  outbox: Outbox,
  endpoints: Endpoint[],
  message: unknown,
  { firstRetrySeconds = 5, timeoutSeconds = 20 }: DeliveryOptions = {},
): Promise<DeliveryResult> {
  const { delivery: key, attempts } = readPointer(message);
  const delivery = (await readDocument<Delivery>(outbox.storage, pathOf(key)))?.value;
  if (delivery?.status !== 'pending' || delivery.attempts !== attempts) {
    if (delivery) await enqueue(outbox, key, delivery);
    return { outcome: 'skipped', message: `The attempt at ${pathOf(key)} is no longer due.` };
  }

  const endpoint = endpoints.find(({ url }) => hashOf(url) === delivery.endpoint);
  const refusal = endpoint
    ? await post(endpoint, delivery.id, bodyOf(delivery, endpoint), timeoutSeconds)
    : { reason: 'The endpoint is no longer in the settings.', final: true };
  const next = await advance(outbox, key, delivery, after(delivery, refusal, firstRetrySeconds));
  await enqueue(outbox, key, next);
  return describe(key, next);
}

function bodyOf({ payload, notice }: Delivery, { format }: Endpoint): string {
  return JSON.stringify(format && notice ? chatMessage(format, notice) : payload);
}

function readPointer(message: unknown): Pointer {
  const { delivery, attempts } = withoutFormat<Partial<Pointer>>(message, 'a webhook message');
  if (typeof delivery === 'string' && /^[\da-f-]+$/.test(delivery) && attempts !== undefined) {
    return { delivery, attempts };
  }
  throw new SitewrightError('damaged-document', 'A webhook message names no delivery.');
}

/** Stores `next`, unless a repeated message has moved the delivery on meanwhile. */
function advance(outbox: Outbox, key: string, from: Delivery, next: Delivery): Promise<Delivery> {
  return updateDocument<Delivery>(outbox.storage, pathOf(key), (current = from) =>
    current.attempts === from.attempts || next.status === 'delivered' ? next : current,
  );
}

async function enqueue(outbox: Outbox, key: string, delivery: Delivery): Promise<void> {
  if (!delivery.unqueued) return;
  const pointer: Pointer = { delivery: key, attempts: delivery.attempts };
  await outbox.queues.send('webhooks', withFormat(pointer), delivery.unqueued.delaySeconds);
  await advance(outbox, key, delivery, { ...delivery, unqueued: undefined });
}

function after(delivery: Delivery, refusal: Refusal | undefined, firstPause: number): Delivery {
  const tried = { ...delivery, attempts: delivery.attempts + 1, unqueued: undefined };
  if (!refusal) return { ...tried, status: 'delivered' };

  const failed = { ...tried, lastFailure: refusal.reason };
  if (refusal.final || delivery.waitedSeconds >= giveUpSeconds) {
    return { ...failed, status: 'undelivered' };
  }
  const backOff = Math.min(firstPause * 3 ** delivery.attempts, longestPauseSeconds);
  const jittered = Math.max(1, Math.floor(backOff * (1 + Math.random() / 10)));
  const delaySeconds = Math.min(Math.max(jittered, refusal.retryAfterSeconds ?? 0), giveUpSeconds);
  const waitedSeconds = delivery.waitedSeconds + delaySeconds;
  return { ...failed, waitedSeconds, unqueued: { delaySeconds } };
}

function describe(key: string, delivery: Delivery): DeliveryResult {
  const { id, payload, status, attempts, unqueued, lastFailure } = delivery;
  const what = `Webhook ${payload.type} (${id}), attempt ${attempts}:`;
  if (status === 'delivered') return { outcome: status, message: `${what} Delivered.` };
  if (status === 'undelivered') {
    return { outcome: status, message: `${what} ${lastFailure} It stays in ${pathOf(key)}.` };
  }
  const when = unqueued ? `in ${unqueued.delaySeconds} s` : 'later';
  return { outcome: 'retrying', message: `${what} ${lastFailure} Trying again ${when}.` };
}
