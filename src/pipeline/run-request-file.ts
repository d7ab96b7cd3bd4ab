import { randomUUID } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { type Diagnostic, error, isError } from '../errors/diagnostic.ts';
import { decodeText } from '../formats/decode.ts';
import { loadErrorSets, usualErrorsFolder } from '../formats/procedure/load-procedure.ts';
import { readWhole } from '../formats/read-file.ts';
import { entryType, unreadable } from '../formats/solution-files.ts';
import type { Checked } from '../model/node.ts';
import type { ErrorSets } from '../model/procedure/procedure.ts';
import { readRequest } from '../model/procedure/read-request.ts';
import type { Request } from '../model/procedure/request.ts';
import { show } from '../model/wording.ts';
import { jobsIn } from '../procedures/jobs.ts';
import { responseOf } from '../procedures/mpf/response.ts';
import { runRequest } from '../procedures/mpf/run-request.ts';
import { Workspace } from '../procedures/mpf/workspace.ts';
import type { Outside } from '../procedures/outside.ts';
import { type EndedJob, settle } from '../procedures/run-job.ts';
import type { Session } from '../procedures/session.ts';
import { type Account, type Ending, transact, undoAccount } from '../procedures/transaction.ts';
import { readDocument, writeDocument } from '../storage/documents.ts';
import type { Lease, Storage } from '../storage/storage.ts';
import { relocator } from './relocate.ts';

export interface Runnable {
  request: Request;
  errors: ErrorSets;
}

export interface RunResult extends Ending {
  /** MPF's `<response>`: the data as the request has left it, and any `errorContext`. */
  response: string;
  /** The queued steps that this process has run. */
  queued: EndedJob[];
}

async function loadErrors(path: string, given: string | undefined): Promise<Checked<ErrorSets>> {
  if (given !== undefined && (await entryType(given)) !== 'folder') {
    return { diagnostics: [error('unreadable-file', `There is no errors folder ${show(given)}.`)] };
  }
  const folder = resolve(given ?? join(dirname(path), usualErrorsFolder));
  const { value, diagnostics } = await loadErrorSets(folder, '.');
  return { value, diagnostics: diagnostics.map(relocator(folder, '.')) };
}

/** Reads an MPF request and its lookup files, which by default are in `errors` beside it. */
export async function loadRequestFile(
  path: string,
  errorsFolder?: string,
): Promise<Checked<Runnable>> {
  const { file } = relocator(dirname(path), '.')({ file: basename(path) });
  const decoded: Checked<string> = await readWhole(path).then(
    (content) => decodeText(content, file),
    (thrown: unknown) => ({ diagnostics: [unreadable(path, thrown)] }),
  );
  if (decoded.value === undefined) return { diagnostics: decoded.diagnostics };
  const { value: request, diagnostics: inRequest } = readRequest(decoded.value, file);
  const { value: errors, diagnostics: inErrors } = await loadErrors(path, errorsFolder);
  const diagnostics: Diagnostic[] = [...inRequest, ...inErrors];
  const isSound = request && errors && !diagnostics.some(isError);
  return { value: isSound ? { request, errors } : undefined, diagnostics };
}

const folder = 'runs/';

/** Ends the runs whose processes are gone. Each is tried once, so that none holds up the rest. */
async function settleLeftovers(state: Storage, outside: Outside): Promise<void> {
  for (const path of await state.list(folder)) {
    const lease = await state.lease(path);
    try {
      const account = lease && (await readDocument<Account>(state, path))?.value;
      if (!account) continue;
      outside.report('First settling what an earlier run left behind.');
      const save = async (): Promise<void> => {
        await writeDocument(state, path, account);
      };
      const undo = account.succeeded ? undefined : await undoAccount({ ...outside, account, save });
      for (const { key, reason } of undo?.remaining ?? [])
        outside.report(`Not undone: ${key}. ${reason}`);
      await settle(account.entries, account.succeeded === true, outside);
      await state.remove(path);
    } finally {
      await lease?.release();
    }
  }
}

/** Runs a request as a transaction of its own, with a journal in `state` until it is over. */
export async function runRequestFile(
  { request, errors }: Runnable,
  state: Storage,
  outside: Outside,
): Promise<RunResult> {
  await settleLeftovers(state, outside);
  const account: Account = { seed: randomUUID(), entries: [] };
  const path = `${folder}${account.seed}.json`;
  let lease: Lease | undefined;
  const save = async (): Promise<void> => {
    // A request that only reads leaves no trace on the disk.
    const matters =
      account.entries.some(({ rollback }) => rollback) || jobsIn(account.entries).length > 0;
    if (!matters && !lease) return;
    lease ??= await state.lease(path);
    await writeDocument(state, path, account);
  };

  const workspace = new Workspace(request);
  let used: Session | undefined;
  try {
    const ending = await transact({ ...outside, account, save }, { errors }, (session) => {
      used = session;
      return runRequest(session, request, workspace);
    });
    const queued = await settle(account.entries, ending.status === 'succeeded', outside);
    if (lease && ending.status !== 'needs-attention') await state.remove(path);
    return { ...ending, queued, response: responseOf(workspace, ending.error, used) };
  } finally {
    await lease?.release();
  }
}
