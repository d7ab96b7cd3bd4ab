import { app } from '@azure/functions';
import { runPoisoned } from '../src/pipeline/queued.ts';
import { runMessage } from '../src/pipeline/rollout/queued.ts';
import { queueNames } from '../src/storage/storage.ts';
import { connection, workerFor } from './worker.ts';

app.storageQueue('poison', {
  queueName: `${queueNames.deployments}-poison`,
  connection,
  handler: (message, context) => runMessage(message, workerFor(context), runPoisoned),
});
