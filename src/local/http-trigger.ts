import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { HostLaunch } from './host-settings.ts';
import { explainPort } from './ports.ts';
import { type RouteMatcher, routeMatcher } from './routes.ts';
import { signedIn } from './sign-in.ts';
import type { AppFunction } from './worker.ts';

interface Route {
  target: AppFunction;
  match: RouteMatcher;
}

const maxBodyBytes = 100 * 1024 * 1024;

export async function serveHttp(
  functions: AppFunction[],
  routePrefix: string,
  launch: HostLaunch,
): Promise<Server> {
  // Where routes overlap, Azure takes the first function by name, not the most specific route.
  const routes = functions
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
    .map((target) => ({
      target,
      match: routeMatcher(`${routePrefix}/${target.trigger.route ?? target.name}`),
    }));
  const server = createServer((request, response) => {
    answer(routes, launch, request, response).catch(() => refuse(response, 500));
  });
  // With Node's five seconds, a busy machine closes connections just as they are used again.
  server.keepAliveTimeout = 120_000;
  await once(server.listen(launch.port, '127.0.0.1'), 'listening').catch(explainPort);
  return server;
}

function refuse(response: ServerResponse, status: number): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status).end();
}

/** Undefined when it is too large. */
async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= maxBodyBytes) chunks.push(chunk);
  }
  return size <= maxBodyBytes ? Buffer.concat(chunks) : undefined;
}

async function answer(
  routes: Route[],
  { functionKey, signIn }: HostLaunch,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method } = request;
  const url = new URL(`http://${request.headers.host}${request.url}`);
  const route = routes.find(({ target, match }) => {
    const methods = target.trigger.methods?.map((each) => each.toUpperCase());
    return (methods?.includes(method ?? '') ?? true) && match(url.pathname);
  });
  // Azure answers 404 to a wrong method too.
  if (!route) return refuse(response, 404);

  // There is no master key here, so nothing opens an `admin` route.
  const level = route.target.trigger.authLevel?.toLowerCase() ?? 'function';
  const key = request.headers['x-functions-key'] ?? url.searchParams.get('code');
  if (level !== 'anonymous' && (level !== 'function' || key !== functionKey)) {
    return refuse(response, 401);
  }

  const isBehindSignIn = signIn?.functionName === route.target.name;
  const headers = isBehindSignIn ? signedIn(request.headers, signIn) : request.headers;
  if (!headers) return refuse(response, 403);

  const bytes = await readBody(request);
  if (!bytes) return refuse(response, 413);
  const reply = await route.target.invoke({
    http: {
      method,
      url: url.href,
      headers,
      params: route.match(url.pathname),
      body: bytes.length > 0 ? { bytes } : undefined,
    },
  });
  response.writeHead(Number(reply?.statusCode ?? 204), reply?.headers).end(reply?.body?.bytes);
}
