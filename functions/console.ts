import { app } from '@azure/functions';
import { serveConsole } from '../src/console/serve.ts';
import { workerFor } from './worker.ts';

app.http('console', {
  methods: ['GET', 'POST'],
  route: 'console/{*path}',
  // App Service's sign-in is the authentication, and the console refuses all without it.
  authLevel: 'anonymous',
  handler: (request, context) =>
    serveConsole(request, {
      settings: process.env,
      worker: () => workerFor(context),
      pageFolder: new URL('console/', import.meta.url),
      logError: (message) => context.error(message),
    }),
});
