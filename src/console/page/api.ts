import type { Failure, Refusal } from '../shapes/common.ts';

export type Query = Record<string, string | number | undefined>;

export class Refused extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function failureOf(thrown: unknown): Failure {
  return thrown instanceof Refused
    ? thrown.failure
    : { code: 'page-error', message: String(thrown) };
}

export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** A path of the API, whose parts may be any text. */
export function path(...parts: string[]): string {
  return parts.map(encodeURIComponent).join('/');
}

async function call<T>(target: string, init?: RequestInit): Promise<T> {
  const response = await fetch(`/api/console/${target}`, init).catch(() => {
    throw new Refused({ code: 'unreachable', message: 'The function app cannot be reached.' });
  });
  const body: unknown = await response.json().catch(() => undefined);
  if (response.ok && body) return body as T;
  if (response.status === 401) {
    const message = 'Your sign-in has ended. Reload the page to sign in again.';
    throw new Refused({ code: 'not-signed-in', message });
  }
  const message = `The function app answered with the status ${response.status}.`;
  throw new Refused(
    (body as Partial<Refusal> | undefined)?.error ?? { code: 'unreachable', message },
  );
}

export function get<T>(target: string, query?: Query): Promise<T> {
  return call(withQuery(target, query));
}

export function post<T>(target: string, body: object = {}): Promise<T> {
  const headers = { 'content-type': 'application/json' };
  return call(target, { method: 'POST', headers, body: JSON.stringify(body) });
}
