import type { Failure } from '../errors/fault.ts';
import { converge, type Miss } from './converge.ts';
import { authoredBy, isShown, keptFor } from './journal.ts';
import { unlessFailing } from './pace.ts';
import { prepare } from './prepare.ts';
import { failureOf, type Run, summarise } from './run.ts';

/** Works through a journal's levels from wherever it stands. More may be added afterwards. */
export function apply(run: Run): Promise<Failure | undefined> {
  return unlessFailing(() => advance(run));
}

async function advance(run: Run): Promise<Failure | undefined> {
  const { journal, site, pace } = run;
  site.authored = authoredBy(journal, site);
  for (;;) {
    // After a crash, nobody knows how much of the level in flight was done.
    if (journal.started > (journal.finished ?? 0)) {
      const failure = await send(run);
      if (failure) return failure;
      journal.finished = journal.started;
    }
    const next = journal.levels[journal.started];
    if (!next) return undefined;
    pace.nextLevel();
    const { steps, kept, repairs } = await prepare(next, journal.cleanup, site);
    journal.levels[journal.started++] = steps;
    journal.levels.splice(journal.started, 0, ...repairs);
    journal.kept.push(...kept);
    await run.save();
  }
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
