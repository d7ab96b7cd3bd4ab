import { SitewrightError } from '../errors/sitewright-error.ts';
import { isPackageId, sha256Of } from '../packaging/package.ts';
import type { Settings } from '../sharepoint/wire/credentials.ts';
import { normaliseSiteUrl } from '../sharepoint/wire/site-url.ts';
import { isRecord, parseJsonBytes } from '../storage/documents.ts';
import { verify } from '../webhooks/signature.ts';
import { checkAllowed } from './allow-list.ts';
import type { Deployment, RollbackRequest } from './deployment.ts';
import { submit } from './submit.ts';
import type { Backend } from './worker.ts';

const largestBody = 64 * 1024;

function badRequest(fault: string): never {
  const example = '{"type":"rollback","data":{"site":"https://…","package":"Contoso.Intranet"}}';
  throw new SitewrightError('bad-request', `${fault} Expected JSON such as ${example}.`);
}

function requestIn(body: Uint8Array): RollbackRequest {
  const payload = parseJsonBytes(body);
  if (!isRecord(payload)) badRequest('The body is not a JSON object.');
  // Our own events have the same shape, and must not roll a site back if they are sent here.
  if (payload.type !== 'rollback') badRequest('The "type" is not "rollback".');
  const { site, package: packageId, to, ...rest } = isRecord(payload.data) ? payload.data : {};
  if (typeof site !== 'string') badRequest('"data.site" is missing.');
  if (typeof packageId !== 'string' || !isPackageId(packageId))
    badRequest('"data.package" is not a package id.');
  if (to !== undefined && typeof to !== 'string')
    badRequest('"data.to" is not a version in quotes.');
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) badRequest(`"data.${unknown}" is not one of site, package and to.`);
  return { operation: 'rollback', site: normaliseSiteUrl(site), packageId, to };
}

/** Verifies a Standard Webhooks request and queues its rollback, once for each `webhook-id`. */
export function acceptRollback(
  headers: { get(name: string): string | null },
  body: Uint8Array,
  backend: Backend,
  settings: Settings,
): Promise<{ deployment: Deployment; isNew: boolean }> {
  const secrets = settings.SITEWRIGHT_ROLLBACK_SECRETS?.split(/[\s,]+/).filter(Boolean) ?? [];
  if (secrets.length === 0) {
    throw new SitewrightError(
      'not-configured',
      'Rollback webhooks are off until SITEWRIGHT_ROLLBACK_SECRETS is set.',
    );
  }
  if (body.length > largestBody) {
    throw new SitewrightError('too-large', `The body is larger than ${largestBody} bytes.`);
  }
  const delivery = verify(secrets, headers, body);
  const request = requestIn(body);
  checkAllowed(request.site, settings);
  const id = `hook-${sha256Of(delivery.id).slice(0, 32)}`;
  return submit(backend, request, id);
}
