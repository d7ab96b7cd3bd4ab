import { app } from '@azure/functions';
import { dispatch } from '../src/pipeline/inbound/receipt.ts';
import { queueNames } from '../src/storage/storage.ts';
import { connection, patiently } from './worker.ts';

app.storageQueue('dispatch', {
  queueName: queueNames.inbound,
  connection,
  handler: patiently('inbound', dispatch),
});
