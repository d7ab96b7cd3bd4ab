import { app } from '@azure/functions';
import { readDelivery } from '../src/pipeline/inbound/receipt.ts';
import { backend } from './worker.ts';

app.http('delivery', {
  methods: ['GET'],
  route: 'deliveries/{id}',
  authLevel: 'function',
  async handler(request) {
    const delivery = await readDelivery(backend().storage, request.params.id ?? '');
    if (delivery) return { jsonBody: delivery };
    const error = { code: 'not-found', message: 'There is no delivery with this id.' };
    return { status: 404, jsonBody: { error } };
  },
});
