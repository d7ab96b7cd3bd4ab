import type { Failure } from '../errors/fault.ts';
import { translate } from '../errors/translate.ts';
import { converge, type Miss } from './converge.ts';
import {
  authoredBy,
  type Cleanup,
  isShown,
  type Journal,
  keptFor,
  startedSteps,
  type Step,
  subjectOf,
} from './journal.ts';
import { Interrupted } from './pace.ts';
import { prepare } from './prepare.ts';
import { planRemovals } from './removals.ts';
import { failureOf, type Run, summarise } from './run.ts';
import { undo } from './undo.ts';

/** Gives the last steps, which record the release. Once they are done, nothing is undone. */
export type Commit = (journal: Journal) => Promise<Step[][]>;

/** Works through a journal from wherever it stands, until it is complete or has been undone. */
export async function apply(run: Run, commit: Commit): Promise<void> {
  const { journal } = run;
  if (journal.stage === 'done') return;
  if (!journal.undoing) {
    const failure = await advance(run, commit).catch((thrown: unknown) => {
      if (thrown instanceof Interrupted) throw thrown;
      return translate(thrown);
    });
    if (!failure) return;
    await beginUndo(run, failure);
  }
  await undo(run);
}

export async function beginUndo(run: Run, failure: Failure): Promise<void> {
  const { journal } = run;
  const completed = journal.levels.slice(0, Math.max(0, journal.started - 1)).flat();
  journal.undoing = {
    failure,
    levels: journal.started,
    changed: completed.some(isShown),
    remaining: [],
  };
  journal.kept = [];
  await run.save();
}

async function advance(run: Run, commit: Commit): Promise<Failure | undefined> {
  const { journal, site, pace } = run;
  site.authored = journal.cleanup.authored;
  // After a crash, nobody knows how much of the level in flight was done.
  let failure = journal.started > 0 ? await send(run) : undefined;

  for (let sent = 0; !failure && journal.stage !== 'done';) {
    const next = journal.levels[journal.started];
    if (!next) {
      await enterNextStage(run, commit);
      continue;
    }
    if (sent++ > 0) pace.checkTime();
    const { steps, kept, repairs } = await prepare(next, journal.cleanup, site);
    journal.levels[journal.started++] = steps;
    if (repairs.length > 0) journal.levels.splice(journal.started, 0, repairs);
    journal.kept.push(...kept);
    await run.save();
    failure = await send(run);
  }
  return failure;
}

async function enterNextStage(run: Run, commit: Commit): Promise<void> {
  const { journal, site } = run;
  if (journal.stage === 'build' && journal.passedOver?.length) {
    // What was to replace the dropped objects may be among what failed.
    journal.stage = 'remove';
  } else if (journal.stage === 'build') {
    const { levels, kept } = await planRemovals(cleanupAfterBuild(journal), new Set(), site);
    journal.levels.push(...levels);
    journal.kept.push(...kept);
    journal.stage = 'remove';
  } else if (journal.stage === 'remove') {
    journal.levels.push(...(await commit(journal)));
    journal.stage = 'commit';
  } else {
    journal.stage = 'done';
    await run.save();
  }
}

/** The build may have brought things along for the sake of objects that are about to go. */
function cleanupAfterBuild(journal: Journal): Cleanup {
  const { cleanup } = journal;
  const wanted = new Set(cleanup.wanted);
  const brought = startedSteps(journal)
    .filter(
      ({ id, role, action }) => role === 'side-effect' && action === 'create' && !wanted.has(id),
    )
    .map((step) => ({ ...subjectOf(step), sideEffect: true }));
  return { ...cleanup, candidates: [...cleanup.candidates, ...brought] };
}

/** Sends the level that was started last. */
async function send(run: Run): Promise<Failure | undefined> {
  const { journal, site } = run;
  site.authored = authoredBy(journal, site);
  const level = journal.levels[journal.started - 1] ?? [];
  const steps = level.filter(({ role }) => role !== 'side-effect');
  if (steps.some(isShown)) run.report(`Applying: ${summarise(steps.filter(isShown), site)}`);

  const removing = steps.every(({ action }) => action === 'remove');
  const misses = await converge(steps, run, removing || journal.passedOver ? 'go on' : 'stop');
  // SharePoint knows of uses that cannot be read from here. What is in use stays.
  const isInUse = (miss: Miss): boolean => failureOf(miss, site).code === 'in-use';
  for (const { step } of misses.filter(isInUse)) {
    level.splice(level.indexOf(step), 1);
    journal.kept.push(keptFor(step, 'SharePoint says that it is still in use'));
  }

  for (const miss of misses.filter((each) => !isInUse(each))) {
    const failure = failureOf(miss, site);
    if (!journal.passedOver || !isShown(miss.step)) return failure;
    journal.passedOver.push({ id: miss.step.id, failure });
  }
  return undefined;
}
