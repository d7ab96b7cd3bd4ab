import type { TokenCredential } from '@azure/identity';
import { BlobServiceClient } from '@azure/storage-blob';
import { QueueServiceClient } from '@azure/storage-queue';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';

export type AzureConnection =
  | { connectionString: string }
  | {
      /** The account's name, or the URL of its blob endpoint. */
      account: string;
      credential: TokenCredential;
      /** Needed only when it cannot be told from the blob endpoint, as with a custom domain. */
      queueEndpoint?: string;
    };

// The SDK's own pauses start at four seconds, which is long to wait for a mistyped name.
const options = { retryOptions: { maxTries: 5, retryDelayInMs: 400 } };

/** The SDK waits for ever on a connection that has gone silent. */
export function within(seconds: number): { abortSignal: AbortSignal } {
  return { abortSignal: AbortSignal.timeout(seconds * 1000) };
}

// These messages never quote the value, which may be a key in the wrong setting.
function refuse(message: string): never {
  throw new SitewrightError('bad-storage-connection', message);
}

export function endpointOf(account: string, service: 'blob' | 'queue'): string {
  if (/^[a-z\d]{3,24}$/.test(account)) return `https://${account}.${service}.core.windows.net/`;
  const url = URL.canParse(account) ? new URL(account) : undefined;
  if (url?.protocol !== 'https:' || url.search || url.username || url.password) {
    refuse(
      'The storage account is neither a name (3 to 24 lower-case letters and digits) nor a blob ' +
        'endpoint such as https://contoso.blob.core.windows.net.',
    );
  }
  if (service === 'queue') {
    if (!url.hostname.includes('.blob.')) {
      refuse(`The queue endpoint cannot be told from ${url.origin}. Give the account's name.`);
    }
    url.hostname = url.hostname.replace('.blob.', '.queue.');
  }
  return url.href;
}

function fromString<T>(service: string, connect: () => T): T {
  try {
    return connect();
  } catch {
    return refuse(
      `The storage connection string is malformed or has no ${service} endpoint. ` +
        'Copy it whole from the account\'s "Access keys" page.',
    );
  }
}

/** Tells a failed sign-in apart from a failed request. */
function explaining(credential: TokenCredential): TokenCredential {
  return {
    async getToken(...request) {
      try {
        return await credential.getToken(...request);
      } catch (thrown) {
        if (thrown instanceof SitewrightError) throw thrown;
        const message = `Could not sign in to Azure Storage: ${messageOf(thrown)}`;
        throw new SitewrightError('storage-sign-in', message);
      }
    },
  };
}

export function blobService(connection: AzureConnection): BlobServiceClient {
  if ('connectionString' in connection) {
    const text = connection.connectionString.trim();
    return fromString('blob', () => BlobServiceClient.fromConnectionString(text, options));
  }
  const endpoint = endpointOf(connection.account, 'blob');
  return new BlobServiceClient(endpoint, explaining(connection.credential), options);
}

export function queueService(connection: AzureConnection): QueueServiceClient {
  if ('connectionString' in connection) {
    const text = connection.connectionString.trim();
    return fromString('queue', () => QueueServiceClient.fromConnectionString(text, options));
  }
  const endpoint = connection.queueEndpoint ?? endpointOf(connection.account, 'queue');
  return new QueueServiceClient(endpoint, explaining(connection.credential), options);
}
