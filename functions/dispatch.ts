import { app } from '@azure/functions';
import { dispatch } from '../src/pipeline/inbound/receipt.ts';
import { queueNames } from '../src/storage/storage.ts';
import { backend, connection } from './worker.ts';

app.storageQueue('dispatch', {
  queueName: queueNames.inbound,
  connection,
  handler: (message) => dispatch(message, backend()),
});
