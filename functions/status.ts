import { app } from '@azure/functions';
import { readDeployment, summaryOf } from '../src/pipeline/deployment.ts';
import { backend } from './worker.ts';

app.http('status', {
  methods: ['GET'],
  route: 'deployments/{id}',
  authLevel: 'function',
  async handler(request) {
    const deployment = await readDeployment(backend().storage, request.params.id ?? '');
    if (!deployment) {
      const error = { code: 'not-found', message: 'There is no deployment with this id.' };
      return { status: 404, jsonBody: { error } };
    }
    const { createdAt, updatedAt, progress } = deployment;
    return { jsonBody: { ...summaryOf(deployment), createdAt, updatedAt, progress } };
  },
});
