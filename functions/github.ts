import { app } from '@azure/functions';
import { acceptFromGitHub } from '../src/pipeline/inbound/github.ts';
import { replyWith, webhook } from './replies.ts';
import { backend } from './worker.ts';

app.http('github', {
  methods: ['POST'],
  route: 'github',
  // The signature is the authentication.
  authLevel: 'anonymous',
  // A release's payload holds its notes and a description of each of its files.
  handler: webhook(5 * 1024 * 1024, async (request, body) =>
    replyWith(await acceptFromGitHub(request.headers, body, backend(), process.env), request),
  ),
});
