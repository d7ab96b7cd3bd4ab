import { app } from '@azure/functions';
import { readDelivery } from '../src/pipeline/inbound/receipt.ts';
import { notFound } from './replies.ts';
import { backend } from './worker.ts';

app.http('delivery', {
  methods: ['GET'],
  route: 'deliveries/{id}',
  authLevel: 'function',
  async handler(request) {
    const delivery = await readDelivery(backend().storage, request.params.id ?? '');
    return delivery ? { jsonBody: delivery } : notFound('delivery');
  },
});
