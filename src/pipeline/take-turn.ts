import { Postponed } from '../engine/pace.ts';
import type { Failure } from '../errors/fault.ts';
import type { Lease } from '../storage/storage.ts';
import { type Deployment, isOver, readDeployment } from './deployment.ts';
import { execute } from './execute.ts';
import { readLine, updateLine } from './site-line.ts';
import type { Worker } from './worker.ts';

const deploymentsListed = 50;

/** Runs the deployment at the head of its site's line, and lets the next one in. */
export async function takeTurn(
  deployment: Deployment,
  worker: Worker,
  lease: Lease,
  abandon?: Failure,
): Promise<Deployment> {
  if (isOver(deployment)) return leaveLine(deployment, worker);
  if (!abandon) await finishUndo(deployment.request.site, worker, lease);
  return leaveLine(await execute(deployment, worker, lease, abandon), worker);
}

/** Safe to repeat, as it must be: a crash may come between the last status and this. */
export async function leaveLine(deployment: Deployment, worker: Worker): Promise<Deployment> {
  const { id, request, status } = deployment;
  await worker.announce?.(deployment);
  await updateLine(worker.storage, request.site, ({ waiting, past = [] }) => {
    if (!waiting.includes(id)) return {};
    const others = waiting.filter((other) => other !== id);
    return {
      waiting: others,
      past: [...past.filter((other) => other !== id), id].slice(-deploymentsListed),
      ...(status === 'needs-attention' && { unfinished: id }),
    };
  });
  return deployment;
}

/**
 * Tried once, and struck off beforehand: what was left may become part of the newer release, and
 * an undo that crashes the worker must not do so to every later deployment.
 */
async function finishUndo(site: string, worker: Worker, lease: Lease): Promise<void> {
  const { storage } = worker;
  const { unfinished } = await readLine(storage, site);
  if (!unfinished) return;
  await updateLine(storage, site, () => ({ unfinished: undefined }));
  const earlier = await readDeployment(storage, unfinished);
  if (!earlier?.error) return;

  worker.log(`First undoing what the deployment ${unfinished} left behind.`);
  try {
    const ended = await execute(earlier, worker, lease, earlier.error);
    await worker.announce?.(ended);
  } catch (thrown) {
    if (thrown instanceof Postponed) await updateLine(storage, site, () => ({ unfinished }));
    throw thrown;
  }
}
