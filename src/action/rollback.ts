import * as core from '@actions/core';
import { isPackageId } from '../packaging/package.ts';
import { tryParseVersion } from '../packaging/version.ts';
import { valueOf } from '../pipeline/checked.ts';
import { siteOf } from '../pipeline/deploy-request.ts';
import type { RollbackRequest } from '../pipeline/deployment.ts';
import { loadPackage } from '../pipeline/load-package.ts';
import { previewRemotely } from '../pipeline/preview.ts';
import { counted } from '../pipeline/wording.ts';
import { normaliseSiteUrl } from '../sharepoint/wire/site-url.ts';
import { deploy } from './deploy.ts';
import { flag, type Inputs, optional, refuse } from './inputs.ts';
import { tell } from './plan.ts';
import type { Report } from './report.ts';
import { connect } from './storage.ts';

export async function rollback(inputs: Inputs, report: Report): Promise<void> {
  const isPreview = flag('preview');
  const request: RollbackRequest = {
    operation: 'rollback',
    to: wantedVersion(),
    allowDataLoss: inputs.destination.allowDataLoss,
    withDependencies: flag('with-dependencies'),
    ...(await findTarget(inputs, report)),
  };
  const { packageId, site, to } = request;
  core.setOutput('package-id', packageId);
  if (!isPreview) return deploy(request, connect(), inputs, report);

  core.setOutput('site', site);
  const outcome = await previewRemotely(request, undefined, connect(), inputs.timeoutMs);
  const version =
    outcome.packages?.find(({ id }) => id.toLowerCase() === packageId.toLowerCase())?.to ?? to;
  const work = `Rolling ${packageId} back to ${version ?? 'the previous release'} on ${site}`;
  tell(outcome, `${work} would make ${counted(outcome.changes.length, 'change')}.`, report);
}

function wantedVersion(): string | undefined {
  const to = optional('to')?.replace(/^v(?=\d)/i, '');
  return to === undefined || tryParseVersion(to) ? to : refuse('to', 'a version such as 1.2.0');
}

/** The solution is read only for what the inputs leave out: it may be what is broken. */
async function findTarget(
  { path, destination }: Inputs,
  report: Report,
): Promise<{ site: string; packageId: string }> {
  const packageId = optional('package-id');
  if (packageId && !isPackageId(packageId)) refuse('package-id', 'one such as Contoso.Intranet');
  if (packageId && destination.site) return { site: normaliseSiteUrl(destination.site), packageId };

  const loaded = await loadPackage(path, { skipUnsupported: true });
  report.locateFilesIn(loaded.root);
  const { solution } = valueOf(loaded);
  return { site: siteOf(solution, destination), packageId: packageId ?? solution.metadata.id };
}
