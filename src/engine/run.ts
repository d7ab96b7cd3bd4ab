import type { Failure } from '../errors/fault.ts';
import { translate } from '../errors/translate.ts';
import type { Miss } from './converge.ts';
import type { Journal, Step } from './journal.ts';
import type { Pace } from './pace.ts';
import type { Driver } from './resource.ts';

/** What applying and undoing a journal need. */
export interface Run {
  site: Driver;
  pace: Pace;
  journal: Journal;
  /** Stores the journal durably, or throws `Interrupted`. */
  save(): Promise<void>;
  report: (message: string) => void;
}

export function failureOf({ step, thrown }: Miss, site: Driver): Failure {
  const { kind, key, action, source } = step;
  return translate(thrown, { kind, action, source, object: `${site.resource(kind).label} ${key}` });
}

/** Such as `create field ×3, update view ×1`. */
export function summarise(steps: Step[], site: Driver): string {
  const counts = new Map<string, number>();
  for (const { action, kind } of steps) {
    const what = `${action} ${site.resource(kind).label}`;
    counts.set(what, (counts.get(what) ?? 0) + 1);
  }
  return [...counts].map(([what, count]) => (count > 1 ? `${what} ×${count}` : what)).join(', ');
}
