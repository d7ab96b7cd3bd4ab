import type { HttpHandler, HttpRequest, HttpResponseInit } from '@azure/functions';
import { SitewrightError } from '../src/errors/sitewright-error.ts';
import { readBody } from '../src/pipeline/inbound/body.ts';
import type { Answer } from '../src/pipeline/inbound/receipt.ts';

export function refusal(status: number, code: string, message: string): HttpResponseInit {
  return { status, jsonBody: { error: { code, message } } };
}

export function notFound(what: string): HttpResponseInit {
  return refusal(404, 'not-found', `There is no ${what} with this id.`);
}

const statusByCode: Record<string, number> = {
  'bad-signature': 401,
  'stale-timestamp': 401,
  'bad-request': 400,
  'bad-site-url': 400,
  'site-not-allowed': 403,
  'too-large': 413,
  'not-configured': 503,
  'bad-secret': 503,
};

/** A handler for webhooks of up to `largest` bytes, whose refusals become error replies. */
export function webhook(
  largest: number,
  handle: (request: HttpRequest, body: Buffer) => Promise<HttpResponseInit>,
): HttpHandler {
  return async (request) => {
    try {
      return await handle(request, await readBody(request.body, largest));
    } catch (thrown) {
      if (!(thrown instanceof SitewrightError)) throw thrown;
      const status = statusByCode[thrown.code];
      if (!status) throw thrown;
      return refusal(status, thrown.code, thrown.message);
    }
  };
}

/** Without the request's query, which may hold a function key. */
export function urlBeside(request: HttpRequest, route: string): string {
  const { origin, pathname } = new URL(request.url);
  return new URL(route, origin + pathname.replace(/\/+$/, '')).href;
}

export function replyWith(answer: Answer, request: HttpRequest): HttpResponseInit {
  if (answer.status === 'ignored') return { status: 200, jsonBody: answer };
  const statusUrl = urlBeside(request, `deliveries/${answer.id}`);
  return { status: 202, headers: { location: statusUrl }, jsonBody: { ...answer, statusUrl } };
}
