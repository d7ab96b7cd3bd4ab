import type { Failure } from '../errors/fault.ts';
import { hresults } from '../errors/hresult.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';

/** A step's failure, which a `catch` may handle. Whatever else is thrown ends the procedure. */
export class StepError extends Error {
  readonly failure: Failure;
  /** The XML of a SOAP fault. */
  readonly detail: string | undefined;
  /** The MPF procedure that raised it, and which call of its request that was. */
  raisedBy: { namespace: string; procedure: string; sequence: number } | undefined;
  /** The deployment warns of it by itself if it is caught. */
  isTold = false;

  constructor(failure: Failure, detail?: string) {
    super(failure.message);
    this.failure = failure;
    this.detail = detail;
  }
}

export function fail(code: string, message: string): never {
  throw new StepError({ code, message });
}

export function invalid(message: string): never {
  return fail(hresults.invalidArgument, message);
}

/** No `catch` gets this one: it could only run into the same limit. */
export function pastLimit(what: string, limit: number): never {
  const message = `The procedure is past the limit of ${limit.toLocaleString('en')} ${what}.`;
  throw new SitewrightError('procedure-limit', message);
}
