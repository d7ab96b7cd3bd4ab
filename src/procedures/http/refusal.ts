import { STATUS_CODES } from 'node:http';
import type { Failure } from '../../errors/fault.ts';
import { hresults } from '../../errors/hresult.ts';
import type { Secrets } from '../secrets.ts';
import type { Call, Reply } from './call.ts';
import { bodyOf, faultIn } from './soap.ts';

export interface Miss {
  failure: Failure;
  /** The XML of a SOAP fault. */
  detail?: string;
  /** The server may have done what it was asked all the same. */
  uncertain: boolean;
}

const longestQuote = 500;

/** Why a reply is not a success, if it is not. */
export function refusalIn({ status, body }: Reply, call: Call, secrets: Secrets): Miss | undefined {
  // Secrets go first, because half of one would not be found.
  const quote = (text: string): string =>
    secrets.redact(text).replace(/\s+/g, ' ').trim().slice(0, longestQuote);

  const soapBody = call.soap && bodyOf(body);
  const fault = faultIn(soapBody, call.soap?.errorCodePath);
  if (fault) {
    const code = fault.hresult ?? hresults.failed;
    const original = { status, code, type: quote(fault.faultCode), message: quote(fault.reason) };
    const message = `The server answered with a fault: ${original.message}`;
    return { failure: { code, message, original }, detail: fault.xml, uncertain: false };
  }

  const isFine = status < 300 || (status < 400 && call.ignoreRedirect === true);
  const name = STATUS_CODES[status] ?? 'unknown status';
  if (!(call.statuses?.includes(status) ?? isFine)) {
    const original = { status, message: quote(body) || name };
    const message = `The server answered HTTP ${status} (${name}).`;
    // A gateway that has stopped waiting does not know what became of the request.
    const uncertain = isFine || status === 504;
    return { failure: { code: hresults.failed, message, original }, uncertain };
  }
  // A one-way operation has no reply.
  if (!call.soap || soapBody || status >= 300 || body.trim() === '') return undefined;
  const original = { status, message: quote(body) };
  const message = 'The reply is not a SOAP envelope. Check the url and the code page.';
  return { failure: { code: hresults.unparsableReply, message, original }, uncertain: true };
}
