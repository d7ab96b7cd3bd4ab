import { isShown, startedSteps } from '../engine/journal.ts';
import { error } from '../errors/diagnostic.ts';
import { formatOriginal } from '../errors/translate.ts';
import type { Deployment } from './deployment.ts';
import type { Work } from './journal-store.ts';

/** What a journal that has been worked through says of its deployment. */
export function endingOf({ journal, draft, skipped, diagnostics }: Work): Partial<Deployment> {
  const { kept, undoing, passedOver = [] } = journal;
  const common = { kept, skipped, diagnostics, version: draft.record.releases.at(-1)?.version };
  if (undoing) {
    const { failure, remaining, changed } = undoing;
    const undone = changed ? 'rolled-back' : 'failed';
    const status = remaining.length > 0 ? 'needs-attention' : undone;
    return { ...common, status, error: failure, remaining };
  }

  const failures = new Map(passedOver.map(({ id, failure }) => [id, failure]));
  const changes = startedSteps(journal)
    .filter((step) => isShown(step) && !failures.has(step.id))
    .map(({ action, kind, key }) => ({ action, kind, key }));
  const [first] = failures.values();
  if (!first) return { ...common, status: 'succeeded', changes };

  const faults = [...failures.values()].map(({ code, message, original, file, line, column }) =>
    error(code, original ? `${message} ${formatOriginal(original)}` : message, {
      file,
      line,
      column,
    }),
  );
  return {
    ...common,
    status: 'failed',
    changes,
    error: first,
    diagnostics: [...diagnostics, ...faults],
  };
}
