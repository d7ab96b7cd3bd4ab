import { app } from '@azure/functions';
import { abandonedSteps, runQueuedSteps } from '../src/pipeline/queued-steps.ts';
import { queueNames } from '../src/storage/storage.ts';
import { connection, workerFor } from './worker.ts';

app.storageQueue('steps', {
  queueName: queueNames.steps,
  connection,
  handler: (message, context) => runQueuedSteps(message, workerFor(context)),
});

app.storageQueue('steps-poison', {
  queueName: `${queueNames.steps}-poison`,
  connection,
  handler: (message, context) => runQueuedSteps(message, workerFor(context), abandonedSteps),
});
