import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from '../errors/fault.ts';
import { isTransient, rowFor } from '../errors/translate.ts';

/** Stops the work without undoing it. Whoever reads the journal next goes on from there. */
export class Interrupted extends Error {}

/** The work should go on after a while, in another invocation. */
export class Postponed extends Interrupted {
  readonly seconds: number;

  constructor(seconds: number, reason: string) {
    super(reason);
    this.seconds = seconds;
  }
}

export interface PaceOptions {
  /** Aborted when this worker may no longer touch the site. */
  lost?: AbortSignal;
  /** Given when the work can be queued again: the time by which to stop, in epoch milliseconds. */
  postponeAt?: number;
  firstDelayMs?: number;
  report?: (message: string) => void;
}

const faultAttempts = 6;
const throttledAttempts = 10;
const longestWaitMs = 60_000;

/** Decides when to try again, when to give up and when to hand over to a later invocation. */
export class Pace {
  readonly #options: PaceOptions;
  #heldUntil = 0;

  constructor(options: PaceOptions = {}) {
    this.#options = options;
  }

  /** Called for every refusal. When one asks for a wait, no other request is sent meanwhile either. */
  heed({ details: { retryAfterMs } }: Fault): void {
    if (retryAfterMs) this.#heldUntil = Math.max(this.#heldUntil, Date.now() + retryAfterMs);
  }

  /** Called before every request. */
  async ready(): Promise<void> {
    await this.#wait(this.#heldUntil - Date.now(), 'SharePoint has asked for a wait.');
    if (this.#options.lost?.aborted) throw new Interrupted('The lease on the site was lost.');
  }

  /** Called between levels, so that every invocation gets something done. */
  checkTime(): void {
    if (Date.now() > (this.#options.postponeAt ?? Infinity)) {
      throw new Postponed(0, 'The time limit is near.');
    }
  }

  /** Waits and says yes if the call that failed for the `attempt`th time should be made again. */
  async retry(fault: Fault, attempt: number): Promise<boolean> {
    if (!isTransient(fault)) return false;
    const { postponeAt, report } = this.#options;
    const { retryAfterMs } = fault.details;
    const { happened } = rowFor(fault);

    if (attempt >= (retryAfterMs === undefined ? faultAttempts : throttledAttempts)) {
      if (postponeAt === undefined) return false;
      throw new Postponed(Math.ceil(Math.max(longestWaitMs, retryAfterMs ?? 0) / 1000), happened);
    }
    const delayMs = retryAfterMs ?? this.#backOff(attempt);
    const leftMs = retryAfterMs === undefined ? delayMs : this.#heldUntil - Date.now();
    await this.#wait(leftMs, happened, () =>
      report?.(`${happened} Trying again in ${(delayMs / 1000).toFixed(1)} s.`),
    );
    return true;
  }

  async #wait(ms: number, reason: string, announce?: () => void): Promise<void> {
    const { postponeAt } = this.#options;
    if (
      postponeAt !== undefined &&
      ms > Math.max(0, Math.min(longestWaitMs, postponeAt - Date.now()))
    ) {
      throw new Postponed(Math.ceil(ms / 1000), reason);
    }
    announce?.();
    if (ms > 0) await sleep(ms);
  }

  /** Doubles each time. The jitter keeps workers that failed together from returning together. */
  #backOff(attempt: number): number {
    const ceiling = (this.#options.firstDelayMs ?? 500) * 2 ** (attempt - 1);
    return ceiling * (0.5 + Math.random() / 2);
  }
}
