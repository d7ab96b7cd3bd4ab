import { app } from '@azure/functions';
import { runMessage } from '../src/pipeline/rollout/queued.ts';
import { queueNames } from '../src/storage/storage.ts';
import { connection, workerFor } from './worker.ts';

app.storageQueue('deploy', {
  queueName: queueNames.deployments,
  connection,
  handler: (message, context) => runMessage(message, workerFor(context)),
});
