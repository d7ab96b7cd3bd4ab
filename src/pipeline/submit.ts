import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { containerGallery } from '../packaging/galleries/container.ts';
import { withFormat, withoutFormat, writeDocument } from '../storage/documents.ts';
import { type Storage, WriteConflict } from '../storage/storage.ts';
import { screened } from './dependency-values.ts';
import {
  type Deployment,
  deploymentPath,
  isId,
  isOver,
  nothing,
  readDeployment,
  type Request,
  type Status,
} from './deployment.ts';
import { turnOf } from './rollout/record.ts';
import { updateLine } from './site-line.ts';
import type { Backend } from './worker.ts';

/** The queue only points at a record, which says all the rest. */
export function messageFor(id: string): object {
  return withFormat({ id });
}

export function idIn(message: unknown): string {
  const { id } = withoutFormat<{ id?: unknown }>(message, 'the queue message');
  if (isId(id)) return id;
  throw new SitewrightError('damaged-document', 'The queue message has no valid id.');
}

function versionIn(request: Request): string | undefined {
  if (request.operation === 'deploy') return request.version;
  return request.operation === 'rollback' ? request.to : undefined;
}

/** Records a request and puts it in its site's line. With a known id, it completes that one. */
export async function register(
  storage: Storage,
  given: Request,
  id: string = randomUUID(),
  galleries = [containerGallery(storage)],
): Promise<{ deployment: Deployment; isNew: boolean }> {
  // A rollout has screened its requests, once for all its sites.
  const request = turnOf(id) ? given : await screened(given, galleries);
  const now = new Date().toISOString();
  const fresh: Deployment = {
    id,
    request,
    status: 'queued',
    version: versionIn(request),
    createdAt: now,
    updatedAt: now,
    progress: [],
    remaining: [],
    ...nothing(),
  };
  const known = await writeDocument(storage, deploymentPath(id), fresh, { ifAbsent: true }).then(
    () => undefined,
    (thrown: unknown) => {
      if (thrown instanceof WriteConflict) return readDeployment(storage, id);
      throw thrown;
    },
  );
  const deployment = known ?? fresh;
  if (deployment.status === 'queued') {
    await updateLine(storage, deployment.request.site, ({ waiting }) => ({
      waiting: [...new Set([...waiting, id])],
    }));
  }
  return { deployment, isNew: !known };
}

/** Hands a request to the function app. */
export async function submit(
  { storage, queues }: Backend,
  request: Request,
  id?: string,
): Promise<{ deployment: Deployment; isNew: boolean }> {
  const registered = await register(storage, request, id);
  const { deployment, isNew } = registered;
  if (deployment.status !== 'queued') return registered;
  try {
    await queues.send('deployments', messageFor(deployment.id));
  } catch (thrown) {
    // The caller is told that it failed, so it must not run later or hold up the line.
    if (isNew) await withdraw(storage, deployment);
    throw thrown;
  }
  return registered;
}

async function withdraw(storage: Storage, { id, request }: Deployment): Promise<void> {
  await updateLine(storage, request.site, ({ waiting }) => ({
    waiting: waiting.filter((other) => other !== id),
  }));
  await storage.remove(deploymentPath(id));
}

export interface FollowOptions {
  timeoutMs: number;
  log(line: string): void;
}

/** Polls until `look` gives something. A few failed looks in a row are put up with. */
export async function poll<T>(
  look: () => Promise<T | undefined>,
  timeoutMs: number,
): Promise<T | undefined> {
  const deadline = Date.now() + timeoutMs;
  let failures = 0;
  for (let pause = 100; ; pause = Math.min(pause * 1.3, 3000)) {
    try {
      const found = await look();
      if (found !== undefined) return found;
      failures = 0;
    } catch (thrown) {
      if (++failures === 5) throw thrown;
    }
    if (Date.now() >= deadline) return undefined;
    await sleep(pause);
  }
}

/** Passes on a deployment's progress until it is over. */
export async function follow(
  storage: Storage,
  id: string,
  options: FollowOptions,
): Promise<Deployment> {
  let latest: Deployment | undefined;
  const ended = await poll(async () => {
    const told = latest?.progress.length ?? 0;
    latest = await readDeployment(storage, id);
    for (const line of latest?.progress.slice(told) ?? []) options.log(line);
    return latest && isOver(latest) ? latest : undefined;
  }, options.timeoutMs);
  if (ended) return ended;
  throw stillWaiting(`The deployment ${id}`, latest?.status, options);
}

export function stillWaiting(
  what: string,
  status: Status | undefined,
  options: FollowOptions,
): SitewrightError {
  const advice =
    status === 'running'
      ? 'It goes on without being followed.'
      : 'It runs when the function app gets to it: check that the app is running and uses this storage account.';
  return new SitewrightError(
    'still-waiting',
    `${what} is still ${status ?? 'queued'} after ${Math.round(options.timeoutMs / 1000)} s. ${advice}`,
  );
}
