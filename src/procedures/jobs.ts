import type { Json } from '../engine/resource.ts';
import type { Source } from '../errors/diagnostic.ts';
import type { Step } from '../model/procedure/steps.ts';
import { isRecord, withFormat, writeDocument } from '../storage/documents.ts';
import { WriteConflict } from '../storage/storage.ts';
import { type Entry, keyFrom } from './ledger.ts';
import type { Outside } from './outside.ts';
import type { Host, Session } from './session.ts';
import type { Scope } from './steps/scope.ts';
import type { Account, Ending } from './transaction.ts';

export type Work = { steps: Step[]; scope: Scope } | { request: string; secrets: string[] };

/** Steps that run later, as a transaction of their own. */
export interface Job {
  id: string;
  label: string;
  source: Source;
  /** A sealed `Work`. */
  work: Json;
  files: Host['files'];
  /** It is posted only once the transaction that queued it has succeeded. */
  suspended: boolean;
  delaySeconds: number;
  retries: number;
  retrySeconds: number;
  /** A code after which there is one more try at most. */
  stopOn?: string;
}

/** A job in storage. The queue's message holds only its id. */
export interface JobRecord extends Job {
  deployment?: string;
  /** In epoch milliseconds. */
  notBefore: number;
  /** How often it has failed. */
  failures: number;
  account: Account;
  ending?: Ending;
}

export function jobPath(id: string): string {
  return `steps/${id}.json`;
}

/** Safe to repeat: a second message finds the job taken or over. */
export async function post(
  job: Job,
  { backend, deployment }: Pick<Outside, 'backend' | 'deployment'>,
): Promise<void> {
  const { id, delaySeconds } = job;
  const notBefore = Date.now() + delaySeconds * 1000;
  const account = { seed: id, entries: [] };
  const record: JobRecord = { ...job, deployment, notBefore, failures: 0, account };
  try {
    await writeDocument(backend.storage, jobPath(id), record, { ifAbsent: true });
  } catch (thrown) {
    if (!(thrown instanceof WriteConflict)) throw thrown;
  }
  await backend.queues?.send('steps', withFormat({ id }), delaySeconds);
}

/** Gives the job's id. */
export async function enqueue(
  session: Session,
  work: Work,
  options: Omit<Job, 'id' | 'work' | 'files'>,
): Promise<string> {
  const { host, secrets } = session;
  const key = session.nextKey();
  const id = keyFrom(host.seed, key);
  if (host.ledger.find(key)) return id;

  const job: Job = { id, ...options, work: secrets.seal(work), files: host.files };
  host.report(`Queueing ${job.label}.`);
  if (!job.suspended && host.backend.queues) await post(job, host);
  await host.ledger.note({ key, label: job.label, state: { job } as unknown as Json });
  return id;
}

export function jobsIn(entries: Entry[]): Job[] {
  return entries.flatMap(({ state }) =>
    isRecord(state) && state.job ? [state.job as unknown as Job] : [],
  );
}
