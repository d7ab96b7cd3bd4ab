import * as core from '@actions/core';
import { context } from '@actions/github';
import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Given } from '../formats/given-values.ts';
import { type Destination, parseAssignments } from '../pipeline/deploy-request.ts';

const commands = ['validate', 'pack', 'publish', 'deploy', 'plan', 'drift'] as const;

export interface Inputs {
  command: (typeof commands)[number];
  path: string;
  version?: string;
  out: string;
  skipUnsupported: boolean;
  timeoutMs: number;
  destination: Destination;
  given: Given;
}

export function optional(name: string): string | undefined {
  return core.getInput(name) || undefined;
}

export function refuse(name: string, expected: string): never {
  const message = `The input ${name} is "${core.getInput(name)}". Expected ${expected}.`;
  throw new SitewrightError('bad-input', message);
}

function flag(name: string): boolean {
  const value = optional(name)?.toLowerCase() ?? 'false';
  return value === 'true' || value === 'false' ? value === 'true' : refuse(name, 'true or false');
}

function versionFromTag(): string | undefined {
  const release = context.payload.release as { tag_name?: string } | undefined;
  const tag = release?.tag_name ?? /^refs\/tags\/(.+)/.exec(context.ref)?.[1];
  if (tag === undefined) return undefined;
  const version = /^v?(\d+(\.\d+){1,3}([-+].+)?)$/i.exec(tag)?.[1];
  if (!version)
    core.warning(
      `The tag ${tag} is not a version such as v1.2.3, so the manifest's version is used.`,
    );
  return version;
}

export function readInputs(): Inputs {
  // Before anything else can print it.
  const connectionString = optional('connection-string');
  if (connectionString) core.setSecret(connectionString);

  const given = optional('command')?.toLowerCase() ?? 'validate';
  const minutes = Number(optional('timeout-minutes') ?? 60);
  const skipUnsupported = flag('skip-unsupported');
  return {
    command:
      commands.find((name) => name === given) ?? refuse('command', `one of ${commands.join(', ')}`),
    path: optional('path') ?? '.',
    version: optional('version')?.replace(/^v(?=\d)/i, '') ?? versionFromTag(),
    out: optional('out') ?? '.sitewright/packages',
    skipUnsupported,
    timeoutMs: minutes > 0 ? minutes * 60_000 : refuse('timeout-minutes', 'a number above 0'),
    destination: {
      site: optional('site'),
      environment: optional('environment'),
      skipUnsupported,
      allowDataLoss: flag('allow-data-loss'),
      continueOnError: flag('continue-on-error'),
    },
    given: {
      valuesFiles: core.getMultilineInput('values-file').filter(Boolean),
      assignments: parseAssignments(core.getMultilineInput('parameters').filter(Boolean)),
    },
  };
}
