import { randomUUID } from 'node:crypto';
import { Pace } from '../engine/pace.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { openSite } from '../sharepoint/open-site.ts';
import type { Bytes } from '../storage/content.ts';
import { readDocument, writeDocument } from '../storage/documents.ts';
import { checkAllowed } from './allow-list.ts';
import { failedOutcome, type Outcome, type Request } from './deployment.ts';
import { type DriftRequest, findDrift } from './drift.ts';
import { planRequest } from './plan-request.ts';
import { idIn, messageFor, poll } from './submit.ts';
import type { Backend, Worker } from './worker.ts';

export type Question = Request | DriftRequest;

type Reader = Omit<Worker, 'storage'>;

/** Says what a request would do, without a lease and without writing anything to the site. */
export async function preview(
  request: Question,
  bytes: Bytes | undefined,
  reader: Reader,
): Promise<Outcome> {
  const pace = new Pace({ firstDelayMs: reader.firstRetryMs, report: (line) => reader.log(line) });
  const site = openSite(reader.reach?.(request.site) ?? request.site, reader.settings, pace);
  if (request.operation === 'drift') return findDrift(request, site).catch(failedOutcome);
  return planRequest(request, bytes, site).then((planned) => planned.preview, failedOutcome);
}

// Plans have a queue and a container of their own, so that they can be granted on their own.

interface PlanJob {
  request: Question;
  outcome?: Outcome;
}

const jobPath = (id: string): string => `plans/${id}.json`;
const packagePath = (id: string): string => `plans/${id}.nupkg`;

/** Has the function app make the plan. */
export async function previewRemotely(
  request: Question,
  bytes: Bytes | undefined,
  { storage, queues }: Backend,
  timeoutMs: number,
): Promise<Outcome> {
  const id = randomUUID();
  try {
    if (bytes) await storage.write(packagePath(id), bytes);
    await writeDocument(storage, jobPath(id), { request });
    await queues.send('plans', messageFor(id));
    const look = async (): Promise<Outcome | undefined> =>
      (await readDocument<PlanJob>(storage, jobPath(id)))?.value.outcome;
    const outcome = await poll(look, timeoutMs);
    if (outcome) return outcome;
    throw new SitewrightError(
      'still-waiting',
      'No plan came back. Check that the function app is running and uses this storage account.',
    );
  } finally {
    await Promise.allSettled([storage.remove(jobPath(id)), storage.remove(packagePath(id))]);
  }
}

export async function runQueuedPlan(message: unknown, worker: Worker): Promise<void> {
  const id = idIn(message);
  const job = await readDocument<PlanJob>(worker.storage, jobPath(id));
  if (!job || job.value.outcome) return;
  const { request } = job.value;
  const bytes = (await worker.storage.read(packagePath(id)))?.bytes;
  const allowedPreview = async (): Promise<Outcome> => {
    checkAllowed(request.site, worker.settings);
    return preview(request, bytes, worker);
  };
  const outcome = await allowedPreview().catch(failedOutcome);
  await writeDocument(worker.storage, jobPath(id), { request, outcome }, { ifMatch: job.etag });
}
