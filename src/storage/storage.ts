import { asContent, type Bytes, type Content } from './content.ts';

/** Where packages, deployment records, journals, site locks and undelivered webhooks live. */
export interface Storage {
  /** Undefined when nothing is stored at the path. Paths use forward slashes. */
  read(path: string): Promise<Stored | undefined>;
  /** For what never changes, where it can be read in parts. Call `openStored`. */
  open?(path: string): Promise<Content | undefined>;
  /** Writes atomically and returns the new ETag. Throws `WriteConflict` if the condition fails. */
  write(path: string, bytes: Bytes, condition?: WriteCondition): Promise<string>;
  /** Removing what is not there succeeds. */
  remove(path: string): Promise<void>;
  /** Every path that starts with the prefix, sorted. */
  list(prefix: string): Promise<string[]>;
  /** Takes a lease that renews itself until released. Undefined while someone else holds it. */
  lease(path: string): Promise<Lease | undefined>;
}

export async function openStored(storage: Storage, path: string): Promise<Content | undefined> {
  if (storage.open) return storage.open(path);
  const stored = await storage.read(path);
  return stored && asContent(stored.bytes);
}

export interface Stored {
  bytes: Uint8Array;
  etag: string;
}

export type WriteCondition = { ifAbsent: true } | { ifMatch: string };

export interface Lease {
  /** Aborted when the lease could not be renewed. The holder must stop working at once. */
  lost: AbortSignal;
  /** Never throws: a lease that cannot be released runs out by itself. */
  release(): Promise<void>;
}

export class WriteConflict extends Error {
  constructor(path: string) {
    super(`Someone else wrote ${path} first.`);
  }
}

export const queueNames = {
  deployments: 'sitewright-deployments',
  inbound: 'sitewright-inbound',
  plans: 'sitewright-plans',
  webhooks: 'sitewright-webhooks',
  steps: 'sitewright-steps',
} as const;

export interface Queues {
  /** Sends the message as base64 JSON, which is what a Functions queue trigger expects. */
  send(queue: keyof typeof queueNames, message: object, delaySeconds?: number): Promise<void>;
}
