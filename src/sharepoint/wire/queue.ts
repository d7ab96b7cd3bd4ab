import { Fault } from '../../errors/fault.ts';
import { isTransient } from '../../errors/translate.ts';
import type { Reply } from './reply.ts';
import type { HttpRequest } from './transport.ts';

export interface Pending<Work> {
  work: Work;
  size: number;
  resolve(reply: Reply): void;
  reject(thrown: unknown): void;
}

const mostLanes = 3;
const fewestPerLane = 20;

function listOf({ work }: Pending<HttpRequest>): string | undefined {
  return /\/_api\/web\/getlist\(('(?:[^']|'')*')\)/.exec(work.url)?.[1]?.toLowerCase();
}

/**
 * SharePoint works through a batch one part at a time, so many writes to different lists are
 * divided among a few requests that run side by side. Each list keeps to one of them.
 */
export function intoLanes(writes: Pending<HttpRequest>[]): Pending<HttpRequest>[][] {
  const count = Math.min(mostLanes, Math.floor(writes.length / fewestPerLane));
  if (count < 2 || !writes.every(listOf)) return [writes];
  const laneOf = new Map(
    [...new Set(writes.map(listOf))].map((list, index) => [list, index % count]),
  );
  return Array.from({ length: count }, (_, lane) =>
    writes.filter((write) => laneOf.get(listOf(write)) === lane),
  );
}

/** Empties a queue, in chunks that fit the limits. */
export async function inChunks<Work>(
  queue: Pending<Work>[],
  limits: { count: number; bytes: number },
  send: (chunk: Pending<Work>[]) => Promise<void>,
): Promise<void> {
  const taken = queue.splice(0);
  const chunks: Pending<Work>[][] = [];
  let open: Pending<Work>[] = [];
  let bytes = 0;
  for (const pending of taken) {
    if (pending.size === Infinity) {
      chunks.push([pending]);
      continue;
    }
    if (open.length === 0 || open.length === limits.count || bytes + pending.size > limits.bytes) {
      chunks.push((open = []));
      bytes = 0;
    }
    open.push(pending);
    bytes += pending.size;
  }
  for (const [index, chunk] of chunks.entries()) {
    try {
      await send(chunk);
    } catch (thrown) {
      // A refusal concerns that request alone. Anything else would meet the next one too.
      const refused = thrown instanceof Fault && !isTransient(thrown) && !thrown.details.exhausted;
      for (const pending of refused ? chunk : chunks.slice(index).flat()) pending.reject(thrown);
      if (!refused) return;
    }
  }
}
