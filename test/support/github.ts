import { createHash, createHmac, randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { serve } from '../storage/fixtures.ts';

type Reply = [status: number, body?: unknown];

interface Call {
  /** The numbers or the tag in the path. */
  key: string;
  query: URLSearchParams;
  body: any;
  bytes: Buffer;
  request: IncomingMessage;
}

export interface Delivery {
  event: string;
  payload: any;
  status: number;
  reply: any;
  redeliver(): Promise<Delivery>;
}

const states = ['error', 'failure', 'inactive', 'in_progress', 'queued', 'pending', 'success'];
const notFound: Reply = [404, { message: 'Not Found' }];
const invalid = (message: string): Reply => [422, { message }];

/** Posts a webhook as GitHub does. A redelivery has the same body and headers. */
export function deliver(
  hook: { url: string; secret: string; form?: boolean },
  event: string,
  payload: unknown,
) {
  const json = JSON.stringify(payload);
  const body = hook.form ? new URLSearchParams({ payload: json }).toString() : json;
  const headers = {
    'content-type': hook.form ? 'application/x-www-form-urlencoded' : 'application/json',
    'x-github-event': event,
    'x-github-delivery': randomUUID(),
    'x-hub-signature-256': `sha256=${createHmac('sha256', hook.secret).update(body).digest('hex')}`,
  };
  async function redeliver(): Promise<Delivery> {
    const response = await fetch(hook.url, { method: 'POST', headers, body });
    return { event, payload, status: response.status, reply: await response.json(), redeliver };
  }
  return redeliver();
}

/**
 * One repository's deployments, releases and webhooks on 127.0.0.1, after GitHub's description of
 * its REST API. Lists are newest first, in pages of two so that paging is needed.
 */
export async function startGitHub(hook?: Parameters<typeof deliver>[0]) {
  const repository = { full_name: `Contoso/Sites-${randomUUID()}` };
  let lastId = 0;
  const state = {
    permissions: ['contents', 'deployments'],
    immutableReleases: false,
    /** Each answers one matching request with a 502. */
    outages: [] as RegExp[],
    deployments: [] as any[],
    releases: [] as any[],
    deliveries: [] as Delivery[],
  };
  const byId = (items: any[], key: string) => items.find(({ id }) => String(id) === key);

  async function emit(event: string, payload: object) {
    const delivery = await deliver(hook!, event, { ...payload, repository });
    state.deliveries.push(delivery);
    return delivery;
  }

  function addDeployment({ ref, ...rest }: any) {
    const defaults = { task: 'deploy', environment: 'production', payload: {} };
    state.deployments.unshift({ id: ++lastId, ref, sha: ref, ...defaults, ...rest, statuses: [] });
    return state.deployments[0];
  }

  function addStatus({ statuses, ...deployment }: any, given: object, more = {}) {
    const deployment_status = { id: ++lastId, description: '', ...given };
    statuses.unshift(deployment_status);
    const payload = { action: 'created', deployment_status, deployment, ...more };
    return hook && emit('deployment_status', payload);
  }

  function addRelease(given: object) {
    const id = ++lastId;
    const upload_url = `${url}/uploads/repos/${repository.full_name}/releases/${id}/assets{?name,label}`;
    state.releases.unshift({ id, upload_url, draft: false, assets: [], ...given });
    return state.releases[0];
  }

  function upload({ key, query, bytes, request }: Call, isBroken = false): Reply {
    const { assets, draft } = byId(state.releases, key);
    const name = query.get('name');
    if (!request.headers['content-length']) return [400, { message: 'Bad Content-Length' }];
    if (state.immutableReleases && !draft) {
      return invalid('Cannot upload assets to an immutable release.');
    }
    if (assets.some((asset: any) => asset.name === name)) return invalid('already_exists');
    const digest = `sha256:${createHash('sha256').update(bytes).digest('hex')}`;
    const contents = isBroken
      ? { state: 'starter', size: 0, digest: null }
      : { state: 'uploaded', size: bytes.length, digest };
    assets.unshift({ id: ++lastId, name, ...contents });
    return [201, assets[0]];
  }

  const routes: Record<string, (call: Call) => Reply | Promise<Reply>> = {
    'GET /deployments': ({ query }) => [
      200,
      state.deployments.filter((each) =>
        ['sha', 'ref', 'task', 'environment'].every(
          (name) => !query.has(name) || query.get(name) === each[name],
        ),
      ),
    ],
    'POST /deployments'({ body }) {
      if (body.auto_merge !== false) return [202, { message: 'Auto-merged main on deployment.' }];
      // The job that asks is itself a check that has not passed yet.
      if (body.required_contexts?.length !== 0) return [409, { message: 'Status checks failed.' }];
      return [201, addDeployment(body)];
    },
    'GET /deployments/*/statuses': ({ key }) => [200, byId(state.deployments, key).statuses],
    async 'POST /deployments/*/statuses'({ key, body }) {
      if (!states.includes(body.state)) return invalid('state is not included in the list');
      if (body.description?.length > 140) return invalid('description is too long');
      await addStatus(byId(state.deployments, key), body);
      return [201, body];
    },
    'GET /releases/tags/*'({ key }) {
      const release = state.releases.find(({ tag_name, draft }) => tag_name === key && !draft);
      return release ? [200, release] : notFound;
    },
    'GET /releases': () => [200, state.releases],
    'POST /releases': ({ body }) => [201, addRelease(body)],
    'PATCH /releases/*': ({ key, body }) => [200, Object.assign(byId(state.releases, key), body)],
    'GET /releases/*/assets': ({ key }) => [200, byId(state.releases, key).assets],
    'POST /uploads/releases/*/assets': upload,
    'DELETE /releases/assets/*'({ key }) {
      for (const release of state.releases) {
        release.assets = release.assets.filter(({ id }: any) => String(id) !== key);
      }
      return [204];
    },
  };

  async function answer(request: IncomingMessage, { pathname, searchParams }: URL): Promise<Reply> {
    const bytes = await buffer(request);
    if (request.headers.authorization !== 'token job-token') {
      return [401, { message: 'Bad credentials' }];
    }
    const path = pathname.replace(`/repos/${repository.full_name}`, '');
    const variable = /(?<=\/)\d+(?=\/|$)|(?<=\/tags\/).+/;
    const name = `${request.method} ${path.replace(variable, '*')}`;
    const route = routes[name];
    if (!route) return notFound;
    const needed = path.startsWith('/deployments') ? 'deployments' : 'contents';
    if (request.method !== 'GET' && !state.permissions.includes(needed)) {
      return [403, { message: 'Resource not accessible by integration' }];
    }
    const key = decodeURIComponent(variable.exec(path)?.[0] ?? '');
    const body = route !== upload && bytes.length > 0 ? JSON.parse(bytes.toString()) : {};
    const call = { key, query: searchParams, body, bytes, request };

    const outage = state.outages.findIndex((pattern) => pattern.test(name));
    if (outage < 0) return route(call);
    state.outages.splice(outage, 1);
    if (route === upload) upload(call, true);
    return [502, { message: 'Bad Gateway' }];
  }

  const url: string = await serve((request, response) => {
    const address = new URL(request.url!, url);
    void answer(request, address).then(([status, body]) => {
      if (Array.isArray(body)) {
        const page = Number(address.searchParams.get('page') ?? 1);
        address.searchParams.set('page', String(page + 1));
        if (body.length > page * 2) response.setHeader('link', `<${address.href}>; rel="next"`);
        body = body.slice(page * 2 - 2, page * 2);
      }
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    });
  });
  return Object.assign(state, { url, repository, emit, addDeployment, addStatus, addRelease });
}
