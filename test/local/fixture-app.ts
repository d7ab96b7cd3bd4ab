import { app } from '@azure/functions';

app.hook.appStart(() => console.log('app started'));
app.hook.appTerminate(() => console.log('app terminated'));

app.http('echo', {
  route: 'echo/{name}',
  methods: ['POST'],
  authLevel: 'function',
  handler: async (request) => ({
    status: 202,
    headers: { 'x-seen': `${request.params.name} ${request.query.get('q')}` },
    body: await request.arrayBuffer(),
  }),
});
app.get('settings', () => ({ jsonBody: process.env }));
app.get('broken', () => {
  throw new Error('A broken route.');
});

let release: () => void;
const released = new Promise<void>((resolve) => (release = resolve));

app.storageQueue('work', {
  queueName: '%QUEUE%',
  connection: 'STORAGE',
  async handler(message, context) {
    const { act } = message as { act: string };
    context.log(act, context.triggerMetadata?.dequeueCount);
    if (act === 'fail') throw new Error('A broken handler.');
    if (act === 'wait') await released;
    if (act === 'release') release();
  },
});
app.storageQueue('poison', {
  queueName: '%QUEUE%-poison',
  connection: 'STORAGE',
  handler: (message, context) => context.log(JSON.stringify(message)),
});
