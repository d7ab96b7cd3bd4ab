import { app } from '@azure/functions';
import { endpointsFrom } from '../src/pipeline/events.ts';
import { queueNames } from '../src/storage/storage.ts';
import { deliver } from '../src/webhooks/outbox.ts';
import { backend, connection } from './worker.ts';

app.storageQueue('notify', {
  queueName: queueNames.webhooks,
  connection,
  async handler(message, context) {
    const result = await deliver(backend(), endpointsFrom(process.env), message);
    context.log(result.message);
  },
});
