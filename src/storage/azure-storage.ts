import type { QueueClient, QueueServiceClient } from '@azure/storage-queue';
import { blobStorage } from './azure-blobs.ts';
import { type AzureConnection, blobService, queueService, within } from './azure-connection.ts';
import { codeOf, explained } from './azure-errors.ts';
import { queueNames, type Queues, type Storage } from './storage.ts';

export type { AzureConnection };

const longestDelaySeconds = 7 * 24 * 60 * 60;

/**
 * Containers and queues are created only when a write finds them missing, so an identity needs no
 * role beyond those that it uses.
 */
export function azureStorage(connection: AzureConnection): { storage: Storage; queues: Queues } {
  let service: QueueServiceClient | undefined;
  return {
    storage: blobStorage(blobService(connection)),
    queues: {
      async send(queue, message, delaySeconds) {
        service ??= queueService(connection);
        const text = Buffer.from(JSON.stringify(message)).toString('base64');
        await sendText(service.getQueueClient(queueNames[queue]), text, delaySeconds);
      },
    },
  };
}

export async function sendText(queue: QueueClient, text: string, delaySeconds = 0): Promise<void> {
  const visibilityTimeout = Math.min(Math.max(Math.ceil(delaySeconds), 0), longestDelaySeconds);
  // By default Azure drops a message after a week, and nobody would hear of it.
  const send = (): Promise<unknown> =>
    queue.sendMessage(text, { visibilityTimeout, messageTimeToLive: -1, ...within(60) });
  const sending = {
    action: `send a message to ${queue.name}`,
    role: 'Storage Queue Data Message Sender',
    scope: `the queue ${queue.name}`,
  };
  const creating = {
    action: `create the missing queue ${queue.name}`,
    role: 'Storage Queue Data Contributor',
    scope: 'the account',
  };
  await explained(sending, () =>
    send().catch(async (thrown: unknown) => {
      if (codeOf(thrown) !== 'QueueNotFound') throw thrown;
      await explained(creating, () => queue.createIfNotExists(within(60)));
      return send();
    }),
  );
}
