import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import { WriteConflict } from './storage.ts';

/** What was being done when Azure refused. */
export interface Attempt {
  /** Such as `write sites/a.json`. */
  action: string;
  /** Such as `the container sitewright-state`. */
  scope: string;
  /** The narrowest built-in role that allows it. */
  role: string;
}

interface AzureError {
  name?: string;
  code?: string;
  statusCode?: number;
  details?: { errorCode?: string };
  response?: { headers?: { get(name: string): string | undefined } };
}

export function statusOf(thrown: unknown): number | undefined {
  return (thrown as AzureError).statusCode;
}

export function codeOf(thrown: unknown): string | undefined {
  const { code, details } = thrown as AzureError;
  return details?.errorCode ?? code;
}

function diagnose(thrown: unknown, { role, scope }: Attempt): [code: string, advice: string] {
  const status = statusOf(thrown);
  const code = codeOf(thrown);
  const grant = `the role ${role} on ${scope}`;
  if (code === 'AuthorizationFailure') {
    return [
      'storage-denied',
      `Access was denied. Check that the account's network rules admit this machine, and that the identity has ${grant}.`,
    ];
  }
  if (code === 'KeyBasedAuthenticationNotPermitted') {
    return ['storage-sign-in', `The account accepts no keys. Use an identity that has ${grant}.`];
  }
  if (status === 401 || code === 'AuthenticationFailed') {
    return [
      'storage-sign-in',
      "The credential was not accepted. Check that the key or signature is current, or that the identity is in the account's tenant.",
    ];
  }
  if (code === 'AccountIsDisabled') {
    return ['storage-denied', 'The account is disabled. Check its subscription.'];
  }
  if (status === 403) {
    return [
      'storage-denied',
      `Access was denied. Give the identity ${grant}; Owner is not enough, and a new role takes some minutes to work.`,
    ];
  }
  if (status === 413) return ['storage-failed', 'It is larger than Azure allows.'];
  if (status === undefined) {
    return [
      'storage-unavailable',
      "The account did not answer. Check the account's name and the network.",
    ];
  }
  if (status >= 500 || status === 429 || code?.endsWith('BeingDeleted')) {
    return ['storage-unavailable', 'Azure is busy or unavailable. Try again later.'];
  }
  return ['storage-failed', messageOf(thrown).split('\n')[0] ?? ''];
}

/** The SDK's error is not kept as the cause: it holds the request, with its signature or token. */
export async function explained<T>(attempt: Attempt, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    if (thrown instanceof SitewrightError || thrown instanceof WriteConflict) throw thrown;
    const [code, advice] = diagnose(thrown, attempt);
    const { name, statusCode, response } = thrown as AzureError;
    const requestId = response?.headers?.get('x-ms-request-id');
    const facts = [
      statusCode && `HTTP ${statusCode}`,
      codeOf(thrown) ?? name,
      requestId && `request id ${requestId}`,
    ];
    const message = `Could not ${attempt.action} in Azure Storage. ${advice} (${facts.filter(Boolean).join(', ')})`;
    throw new SitewrightError(code, message.replace(/\bsig=[^&\s]+/gi, 'sig=***'));
  }
}
