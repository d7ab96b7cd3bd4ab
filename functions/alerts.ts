import { app } from '@azure/functions';
import { acceptAlert } from '../src/pipeline/inbound/azure-monitor.ts';
import { replyWith, webhook } from './replies.ts';
import { backend } from './worker.ts';

app.http('alerts', {
  methods: ['POST'],
  route: 'alerts',
  // Azure Monitor cannot sign.
  authLevel: 'function',
  handler: webhook(1024 * 1024, async (request, body) => {
    const query = new URL(request.url).searchParams;
    return replyWith(await acceptAlert(query, body, backend(), process.env), request);
  }),
});
