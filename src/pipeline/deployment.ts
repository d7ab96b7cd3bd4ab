import type { Kept } from '../engine/journal.ts';
import type { Action, Values } from '../engine/resource.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import type { Failure } from '../errors/fault.ts';
import { InvalidInput } from '../errors/sitewright-error.ts';
import { translate } from '../errors/translate.ts';
import type { Unsupported } from '../model/node.ts';
import type { ParameterValues } from '../model/solution.ts';
import { readDocument, updateDocument } from '../storage/documents.ts';
import type { Storage } from '../storage/storage.ts';

export type Status =
  'queued' | 'running' | 'succeeded' | 'failed' | 'rolled-back' | 'needs-attention';

interface Common {
  site: string;
  packageId: string;
  allowDataLoss?: boolean;
}

export interface DeployRequest extends Common {
  operation: 'deploy';
  version: string;
  /** Where the package is in storage. */
  path: string;
  sha256: string;
  parameters: ParameterValues;
  skipUnsupported?: boolean;
  /** Keep what succeeds instead of undoing it. */
  continueOnError?: boolean;
}

export interface RollbackRequest extends Common {
  operation: 'rollback';
  /** The previous release when left out. */
  to?: string;
}

export type Request = DeployRequest | RollbackRequest;

export interface Change {
  action: Action;
  kind: string;
  key: string;
  before?: Values;
  after?: Values;
  irreversible?: boolean;
  /** Set by `drift`, which may look at several packages. */
  package?: string;
}

/** What a plan or a deployment came to. */
export interface Outcome {
  changes: Change[];
  kept: Kept[];
  skipped: Unsupported[];
  /** What was found by comparing the model with the site. */
  diagnostics: Diagnostic[];
  error?: Failure;
}

export interface Deployment extends Outcome {
  id: string;
  request: Request;
  status: Status;
  /** The version being installed. For a rollback, it is known once the site has been read. */
  version?: string;
  createdAt: string;
  updatedAt: string;
  progress: string[];
  /** What could not be undone. */
  remaining: Kept[];
  /** How often it has waited in the queue for SharePoint, and until when it does now. */
  postponed?: { times: number; until: string };
  /** How often its message has reached the poison queue. */
  poisoned?: number;
}

export function nothing(): Outcome {
  return { changes: [], kept: [], skipped: [], diagnostics: [] };
}

export function failedOutcome(thrown: unknown): Outcome {
  const diagnostics = thrown instanceof InvalidInput ? thrown.diagnostics : [];
  return { ...nothing(), diagnostics, error: translate(thrown) };
}

export function isOver({ status }: { status: Status }): boolean {
  return status !== 'queued' && status !== 'running';
}

/** Ids come from URLs and messages, and go into paths. */
export function isId(id: unknown): id is string {
  return typeof id === 'string' && /^[a-z\d-]{1,64}$/.test(id);
}

export function deploymentPath(id: string): string {
  return `deployments/${id}/deployment.json`;
}

export async function readDeployment(
  storage: Storage,
  id: string,
): Promise<Deployment | undefined> {
  return isId(id)
    ? (await readDocument<Deployment>(storage, deploymentPath(id)))?.value
    : undefined;
}

export function updateDeployment(
  storage: Storage,
  id: string,
  change: (current: Deployment) => Partial<Deployment>,
): Promise<Deployment> {
  return updateDocument<Deployment>(storage, deploymentPath(id), (current) => {
    if (!current) throw new Error(`The record of the deployment ${id} is gone.`);
    return { ...current, ...change(current), updatedAt: new Date().toISOString() };
  });
}

export interface Summary extends Outcome {
  id: string;
  status: Status;
  operation: Request['operation'];
  site: string;
  package: string;
  version?: string;
  remaining: Kept[];
}

/** What the command line, the status route and webhooks tell. Its fields are public surface. */
export function summaryOf(deployment: Deployment): Summary {
  const { id, status, request, version, changes, kept, skipped, remaining, diagnostics, error } =
    deployment;
  const { operation, site, packageId } = request;
  const outcome = { changes, kept, skipped, remaining, diagnostics, ...(error && { error }) };
  return { id, status, operation, site, package: packageId, version, ...outcome };
}
