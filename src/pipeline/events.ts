import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Settings } from '../sharepoint/wire/credentials.ts';
import { announce, type Endpoint } from '../webhooks/outbox.ts';
import { type Deployment, type Status, summaryOf } from './deployment.ts';
import type { Backend } from './worker.ts';

const eventsByStatus: Record<Status, string[]> = {
  queued: [],
  running: ['started'],
  succeeded: ['succeeded'],
  failed: ['failed'],
  'rolled-back': ['failed', 'rolled-back'],
  'needs-attention': ['failed', 'needs-attention'],
};

export function endpointsFrom(settings: Settings): Endpoint[] {
  const urls = settings.SITEWRIGHT_WEBHOOK_URLS?.split(/\s+/).filter(Boolean) ?? [];
  const secret = settings.SITEWRIGHT_WEBHOOK_SECRET;
  if (urls.length > 0 && !secret) {
    throw new SitewrightError(
      'bad-setting',
      'SITEWRIGHT_WEBHOOK_URLS is set, but not SITEWRIGHT_WEBHOOK_SECRET, which signs what is sent.',
    );
  }
  return urls.map((url) => ({ url, secret: secret ?? '' }));
}

/** Sends the webhooks for a deployment's status. Each goes out once, however often this runs. */
export async function announceStatus(
  deployment: Deployment,
  backend: Backend,
  endpoints: Endpoint[],
): Promise<void> {
  const { id, status, request } = deployment;
  const wentBack = status === 'succeeded' && request.operation === 'rollback';
  for (const event of [...eventsByStatus[status], ...(wentBack ? ['rolled-back'] : [])]) {
    const type = `deployment.${event}`;
    await announce(backend, endpoints, { id: `${id}-${event}`, type, data: summaryOf(deployment) });
  }
}
