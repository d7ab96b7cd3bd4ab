import { isDeepStrictEqual } from 'node:util';
import { Fault } from '../errors/fault.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { isTransient, slowestOf } from '../errors/translate.ts';
import { differences, isEmpty, read } from './compare.ts';
import type { Step } from './journal.ts';
import { Interrupted, type Pace } from './pace.ts';
import type { Driver, Values } from './resource.ts';

export interface Miss {
  step: Step;
  thrown: unknown;
}

/** Ends a contest with something else that keeps changing the same object. */
const mostAdvances = 200;

interface Attempt {
  step: Step;
  /** What the site had just before. */
  found?: Values;
  thrown?: unknown;
}

interface Tools {
  site: Driver;
  pace: Pace;
  report: (message: string) => void;
}

const progressEveryMs = 10_000;

/**
 * Brings about the steps of one level, and returns those that failed for good. Every attempt
 * starts by reading the object, so no write is repeated blindly and a done step sends nothing.
 */
export async function converge(
  steps: Step[],
  tools: Tools,
  onFailure: 'stop' | 'go on',
): Promise<Miss[]> {
  let done = 0;
  const tell = (): void => tools.report(`Still working: ${done} of ${steps.length} done.`);
  const timer = setInterval(tell, progressEveryMs);
  try {
    return await attemptAll(steps, tools, onFailure, () => done++);
  } finally {
    clearInterval(timer);
  }
}

async function attemptAll(
  steps: Step[],
  { site, pace }: Tools,
  onFailure: 'stop' | 'go on',
  onDone: () => void,
): Promise<Miss[]> {
  const misses: Miss[] = [];
  let pending = steps;
  let lastState = '';
  let advances = 0;
  for (let round = 1; pending.length > 0;) {
    const attempts = await Promise.all(pending.map((step) => attempt(step, site, onDone)));
    const failed = attempts.filter(({ thrown }) => thrown !== undefined);
    const interruption = failed.find(({ thrown }) => thrown instanceof Interrupted);
    if (interruption) throw interruption.thrown;

    const refused = await culprits(
      failed.filter(({ thrown }) => !isTransient(thrown)),
      site,
    );
    misses.push(...refused.map(({ step, thrown }) => ({ step, thrown })));
    if (refused.length > 0 && onFailure === 'stop') break;

    const unfinished = failed.filter((each) => !refused.includes(each));
    const slowest = slowestOf(failed.map(({ thrown }) => thrown));
    // A long level that keeps advancing is not given up on.
    const state = JSON.stringify(failed.map(({ step, found }) => [step.id, found]));
    if (state !== lastState && ++advances < mostAdvances) round = 1;
    lastState = state;
    if (slowest && !(await pace.retry(slowest, round++))) {
      const lost = await culprits(unfinished, site);
      return [...misses, ...lost.map(({ step, thrown }) => ({ step, thrown }))];
    }
    pending = unfinished.map(({ step }) => step);
    if (pending.length > 0) site.refresh();
  }
  return misses;
}

async function attempt(step: Step, site: Driver, onDone: () => void): Promise<Attempt> {
  const result: Attempt = { step };
  try {
    result.found = await read(step, site);
    await write(step, result.found, site);
    onDone();
  } catch (thrown) {
    result.thrown = thrown;
  }
  return result;
}

async function write(step: Step, live: Values | undefined, site: Driver): Promise<void> {
  const { kind, address, action, after = {}, initial } = step;
  const resource = site.resource(kind);
  if (action === 'remove') {
    if (live) await resource.remove?.(address, site);
  } else if (live) {
    const missing = differences(kind, after, live, site);
    if (!isEmpty(missing)) await resource.update(address, missing, site);
  } else if (action === 'create') {
    await resource.create?.(address, { ...initial, ...after }, site);
  } else {
    throw new SitewrightError('vanished', 'It was deleted during the deployment. Deploy again.');
  }
}

/**
 * A request that stops at its first error fails all its operations alike. The one to blame is the
 * first that left no trace on the site: those before it took effect, and those after it never ran.
 */
async function culprits(failed: Attempt[], site: Driver): Promise<Attempt[]> {
  const placeOf = ({ thrown }: Attempt): Fault['details']['place'] =>
    thrown instanceof Fault ? thrown.details.place : undefined;

  const blamed = new Set(failed.filter((each) => !placeOf(each)));
  const requests = new Set(failed.flatMap((each) => placeOf(each)?.request ?? []));
  for (const request of requests) {
    const sent = failed
      .filter((each) => placeOf(each)?.request === request)
      .toSorted((a, b) => (placeOf(a)?.index ?? 0) - (placeOf(b)?.index ?? 0));
    const traces = await Promise.all(sent.map((each) => leftTrace(each, site)));
    const culprit = sent[traces.indexOf(false)] ?? sent.at(-1);
    if (culprit) blamed.add(culprit);
  }
  return failed.filter((each) => blamed.has(each));
}

async function leftTrace({ step, found }: Attempt, site: Driver): Promise<boolean> {
  try {
    return !isDeepStrictEqual(await read(step, site), found);
  } catch (thrown) {
    if (thrown instanceof Interrupted) throw thrown;
    return false;
  }
}
