import { app } from '@azure/functions';
import { SitewrightError } from '../src/errors/sitewright-error.ts';
import { acceptRollback } from '../src/pipeline/rollback-webhook.ts';
import { backend } from './worker.ts';

const statusByCode: Record<string, number> = {
  'bad-signature': 401,
  'stale-timestamp': 401,
  'bad-request': 400,
  'bad-site-url': 400,
  'site-not-allowed': 403,
  'too-large': 413,
  'not-configured': 503,
};

app.http('rollback', {
  methods: ['POST'],
  route: 'rollback',
  // The signature is the authentication.
  authLevel: 'anonymous',
  async handler(request) {
    try {
      const body = new Uint8Array(await request.arrayBuffer());
      const { deployment, isNew } = await acceptRollback(
        request.headers,
        body,
        backend(),
        process.env,
      );
      const { id, status } = deployment;
      const statusUrl = new URL(`deployments/${id}`, request.url).href;
      if (isNew) return { status: 202, jsonBody: { id, status, statusUrl } };
      const error = { code: 'replayed', message: 'This webhook-id has been received before.' };
      return { status: 409, jsonBody: { error, id, status, statusUrl } };
    } catch (thrown) {
      if (!(thrown instanceof SitewrightError && thrown.code in statusByCode)) throw thrown;
      const { code, message } = thrown;
      return { status: statusByCode[code], jsonBody: { error: { code, message } } };
    }
  },
});
