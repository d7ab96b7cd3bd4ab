import { app } from '@azure/functions';
import { runQueued } from '../src/pipeline/queued.ts';
import { queueNames } from '../src/storage/storage.ts';
import { connection, workerFor } from './worker.ts';

app.storageQueue('deploy', {
  queueName: queueNames.deployments,
  connection,
  handler: (message, context) => runQueued(message, workerFor(context)),
});
