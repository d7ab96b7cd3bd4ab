import { apply, beginUndo } from '../engine/apply.ts';
import { Interrupted, Pace } from '../engine/pace.ts';
import { journalFor, planTargets } from '../engine/plan.ts';
import type { Run } from '../engine/run.ts';
import { reopenUndo } from '../engine/undo.ts';
import type { Failure } from '../errors/fault.ts';
import { digestsMet, recallDigests } from '../sharepoint/files/digests.ts';
import { openSite } from '../sharepoint/open-site.ts';
import type { Site } from '../sharepoint/site.ts';
import { type Lease, openStored } from '../storage/storage.ts';
import { offerContents, offerEarlierContents } from './contents.ts';
import { type Deployment, failedOutcome, updateDeployment } from './deployment.ts';
import { endingOf } from './ending.ts';
import { JournalStore } from './journal-store.ts';
import { openPackage } from './open-package.ts';
import { planRequest } from './plan-request.ts';
import { Progress } from './progress.ts';
import { finishRecord } from './release-record.ts';
import { counted } from './wording.ts';
import type { Worker } from './worker.ts';

/** After this many waits in the queue, a deployment gives up on SharePoint and undoes itself. */
const mostPostponements = 20;

/**
 * Takes a deployment from wherever it stands to its end, while the caller holds the site's lease.
 * With `abandon`, what has been done is undone instead. Throws `Interrupted` if it must stop first.
 */
export async function execute(
  deployment: Deployment,
  worker: Worker,
  lease: Lease,
  abandon?: Failure,
): Promise<Deployment> {
  const { id, request, postponed } = deployment;
  const progress = new Progress(id, worker);
  const report = (message: string): void => progress.add(message);
  const mayPostpone = (postponed?.times ?? 0) < mostPostponements;
  const pace = new Pace({
    lost: lease.lost,
    postponeAt: mayPostpone ? worker.postponeAt : undefined,
    firstDelayMs: worker.firstRetryMs,
    report,
  });
  const site = openSite(worker.reach?.(request.site) ?? request.site, worker.settings, pace);
  try {
    const ending = await carryOut(deployment, worker, { site, pace, report }, abandon);
    await progress.flush();
    return await updateDeployment(worker.storage, id, () => ending);
  } finally {
    await progress.flush();
  }
}

type Tools = Pick<Run, 'pace' | 'report'> & { site: Site };

async function carryOut(
  deployment: Deployment,
  worker: Worker,
  tools: Tools,
  abandon: Failure | undefined,
): Promise<Partial<Deployment>> {
  const { id, request, status } = deployment;
  const { storage } = worker;
  const { site, report } = tools;
  const store = new JournalStore(storage, id);
  let loaded = await store.load();
  if (abandon && !loaded) return { status: 'failed', error: abandon };

  if (status !== 'needs-attention') {
    const running = await updateDeployment(storage, id, () => ({ status: 'running' }));
    await worker.announce?.(running);
  }
  const bytes =
    request.operation === 'deploy' ? await openStored(storage, request.path) : undefined;
  offerEarlierContents(request.packageId, site);

  if (loaded) {
    report('Going on from the journal.');
    recallDigests(loaded.draft.record.digests, site);
    if (bytes && request.operation === 'deploy') {
      // If the package has been changed, the steps that need it fail, and undo still runs.
      const item = await openPackage(bytes, request.sha256, request.path).catch(() => undefined);
      if (item) offerContents(item, request.parameters, site);
    }
  } else {
    try {
      const { plan, draft, version, preview } = await planRequest(request, bytes, site);
      report(
        `Planned ${counted(preview.changes.length, 'change')} for ${request.packageId} ${version}.`,
      );
      const { skipped, diagnostics } = preview;
      loaded = { journal: journalFor(plan), draft, skipped, diagnostics };
      if (request.operation === 'deploy' && request.continueOnError) loaded.journal.passedOver = [];
    } catch (thrown) {
      if (thrown instanceof Interrupted) throw thrown;
      return { status: 'failed', ...failedOutcome(thrown) };
    }
  }

  const work = loaded;
  const { journal } = work;
  const { record } = work.draft;
  const save = (): Promise<void> => {
    record.digests = digestsMet(site, record.digests);
    return store.save(work);
  };
  const run: Run = { ...tools, journal, save };
  if (status === 'needs-attention' && journal.undoing?.levels === 0) reopenUndo(run);
  if (abandon && !journal.undoing && journal.stage !== 'done') await beginUndo(run, abandon);
  await apply(run, async () => {
    const levels = await planTargets([await finishRecord(work.draft, journal, site)], site);
    return levels.map((steps) => steps.map((step) => ({ ...step, role: 'bookkeeping' })));
  });
  return endingOf(work);
}
