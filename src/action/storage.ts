import * as core from '@actions/core';
import { ClientAssertionCredential } from '@azure/identity';
import { SitewrightError } from '../errors/sitewright-error.ts';
import type { Backend } from '../pipeline/worker.ts';
import { azureStorage } from '../storage/azure-storage.ts';
import { optional } from './inputs.ts';

const oidcInputs = ['storage-account', 'client-id', 'tenant-id'];

export function connect(): Backend {
  const connectionString = optional('connection-string');
  if (connectionString) return azureStorage({ connectionString });

  const [account, clientId, tenantId] = oidcInputs.map(optional);
  if (!account || !clientId || !tenantId) {
    const absent = oidcInputs.filter((name) => !optional(name)).join(', ');
    throw new SitewrightError(
      'no-storage',
      `This command needs storage. Give connection-string, or for OIDC these inputs too: ${absent}.`,
    );
  }
  if (!process.env.ACTIONS_ID_TOKEN_REQUEST_URL) {
    throw new SitewrightError(
      'no-oidc',
      'GitHub offers this job no OIDC token. Give it "permissions: id-token: write". ' +
        'Pull requests from forks never get one.',
    );
  }
  const authorityHost = process.env.AZURE_AUTHORITY_HOST;
  const credential = new ClientAssertionCredential(
    tenantId,
    clientId,
    () => core.getIDToken('api://AzureADTokenExchange'),
    authorityHost ? { authorityHost, disableInstanceDiscovery: true } : {},
  );
  return azureStorage({ account, credential, queueEndpoint: optional('queue-endpoint') });
}
