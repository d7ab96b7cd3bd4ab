// Runs the whole pipeline on this machine, and checks each claim against the simulated site.
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { newWebhookSecret, startStack } from '../../src/local/stack.ts';
import { startReceiver } from '../../src/local/webhook-peer.ts';
import { Narrator } from './narrator.ts';
import { Stage } from './stage.ts';
import { tellStory } from './story.ts';
import { startTicketDesk } from './ticket-desk.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const narrator = new Narrator();
const workspace = await mkdtemp(join(tmpdir(), 'sitewright-demo-'));
await cp(join(root, 'workflows-examples/intranet'), workspace, { recursive: true });

const secret = newWebhookSecret();
const receiver = await startReceiver(secret);
const desk = await startTicketDesk();
const stack = await startStack({
  app: join(root, 'dist/functions'),
  settings: {
    SITEWRIGHT_WEBHOOK_URLS: receiver.url,
    SITEWRIGHT_WEBHOOK_SECRET: secret,
    SITEWRIGHT_ALLOWED_HOSTS: desk.url,
  },
});
try {
  narrator.say(
    'The built action and function app, with Azurite for Azure and a simulated SharePoint.',
  );
  await tellStory(new Stage({ root, workspace, stack, receiver, desk, narrator }), narrator);
} finally {
  await stack.close();
  await receiver.close();
  desk.close();
  await rm(workspace, { recursive: true });
}
process.exitCode = narrator.conclude() ? 0 : 1;
