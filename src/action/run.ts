import * as core from '@actions/core';
import { InvalidInput } from '../errors/sitewright-error.ts';
import { publish } from '../packaging/publish.ts';
import { type DeployRequest, readDeployment, summaryOf } from '../pipeline/deployment.ts';
import { loadPackage } from '../pipeline/load-package.ts';
import { follow, submit } from '../pipeline/submit.ts';
import type { Backend } from '../pipeline/worker.ts';
import { writePackage } from '../pipeline/write-package.ts';
import { type Inputs, readInputs } from './inputs.ts';
import { drift, plan, reportInvalid } from './plan.ts';
import { log, type Report } from './report.ts';
import { requestFor } from './request.ts';
import { connect } from './storage.ts';

/** From `validate` to `deploy`, each command does what the one before it does, and more. */
export async function run(report: Report): Promise<void> {
  const inputs = readInputs();
  const { command } = inputs;
  if (command === 'drift') return drift(inputs, report);

  const { value: item, diagnostics, root } = await loadPackage(inputs.path, inputs);
  report.locateFilesIn(root);
  if (!item) {
    if (command === 'plan') await reportInvalid(diagnostics, inputs, report);
    throw new InvalidInput(diagnostics);
  }
  report.diagnostics(diagnostics);
  const { id, version } = item.solution.metadata;
  core.setOutput('package-id', id);
  core.setOutput('version', version);
  report.note(`${id} ${version} is valid.`);
  if (command === 'validate') return;
  if (command === 'plan') return plan(item, inputs, report);

  core.setOutput('package', await writePackage(item, inputs.out));
  core.setOutput('sha256', item.sha256);
  report.note(`Packed ${item.fileName}.`);
  if (command === 'pack') return;

  // A version is taken for good once it is published, so the request is checked first.
  const request = command === 'deploy' ? await requestFor(item, inputs) : undefined;
  const backend = connect();
  const { path, created } = await publish(backend.storage, item);
  report.note(
    created ? `Published ${path}.` : `${path} was published already, with the same content.`,
  );
  if (request) await deploy({ ...request, path }, backend, inputs, report);
}

async function deploy(
  request: DeployRequest,
  backend: Backend,
  inputs: Inputs,
  report: Report,
): Promise<void> {
  const { id } = (await submit(backend, request)).deployment;
  core.setOutput('deployment-id', id);
  core.setOutput('site', request.site);
  log(`Queued the deployment ${id}.`);

  const following = follow(backend.storage, id, { timeoutMs: inputs.timeoutMs, log });
  const ended = await following.catch(async (thrown: unknown) => {
    // Later steps can then tell a deployment that goes on from one that was never queued.
    const latest = await readDeployment(backend.storage, id).catch(() => undefined);
    if (latest) core.setOutput('status', latest.status);
    throw thrown;
  });
  core.setOutput('status', ended.status);
  core.setOutput('changes', ended.changes.length);
  report.deployment(summaryOf(ended));
  if (ended.status !== 'succeeded') process.exitCode = core.ExitCode.Failure;
}
