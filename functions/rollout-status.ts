import { app } from '@azure/functions';
import { viewRollout } from '../src/pipeline/rollout/view.ts';
import { backend } from './worker.ts';

app.http('rollout', {
  methods: ['GET'],
  route: 'rollouts/{id}',
  authLevel: 'function',
  async handler({ params, query }) {
    const given = [query.get('from'), query.get('count')];
    if (given.some((text) => text !== null && !/^\d{1,7}$/.test(text))) {
      const error = { code: 'bad-request', message: '"from" and "count" must be whole numbers.' };
      return { status: 400, jsonBody: { error } };
    }
    const [from, count] = given.map((text) => (text === null ? undefined : Number(text)));
    const view = await viewRollout(backend().storage, params.id ?? '', { from, count });
    if (view) return { jsonBody: view };
    const error = { code: 'not-found', message: 'There is no rollout with this id.' };
    return { status: 404, jsonBody: { error } };
  },
});
