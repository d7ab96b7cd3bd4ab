import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import type { BlobServiceClient, ContainerClient } from '@azure/storage-blob';
import { within } from './azure-connection.ts';
import { codeOf, explained, statusOf } from './azure-errors.ts';
import { asContent, type Bytes, copiesOf } from './content.ts';
import { checkPath, isValidPath } from './paths.ts';
import { keepRenewed, leaseSeconds } from './renewal.ts';
import {
  type Lease,
  type Storage,
  type Stored,
  type WriteCondition,
  WriteConflict,
} from './storage.ts';

/** Packages and plans have containers to themselves, so that a role can cover them alone. */
const containersByPrefix = { 'packages/': 'sitewright-packages', 'plans/': 'sitewright-plans' };

function containerOf(path: string): string {
  const own = Object.entries(containersByPrefix).find(([prefix]) => path.startsWith(prefix));
  return own?.[1] ?? 'sitewright-state';
}

const reader = 'Storage Blob Data Reader';
const contributor = 'Storage Blob Data Contributor';
const transferSeconds = 300;
const callSeconds = 60;

export function blobStorage(service: BlobServiceClient): Storage {
  async function at<T>(
    path: string,
    verb: string,
    work: (container: ContainerClient) => Promise<T>,
  ): Promise<T> {
    checkPath(path);
    const container = service.getContainerClient(containerOf(path));
    const role = verb === 'read' ? reader : contributor;
    return inside(container, `${verb} ${path}`, role, () => work(container));
  }

  return {
    read: (path) => at(path, 'read', (container) => read(container, path)),
    write: (path, bytes, condition) =>
      at(path, 'write', (container) => write(container, path, bytes, condition)),
    remove: (path) => at(path, 'remove', (container) => remove(container, path)),
    lease: (path) => at(path, 'lease', (container) => lease(container, path)),
    async list(prefix) {
      const covered = Object.keys(containersByPrefix).filter((own) => own.startsWith(prefix));
      const names = new Set([prefix, ...covered].map(containerOf));
      const containers = [...names].map((name) => service.getContainerClient(name));
      const lists = containers.map((container) =>
        inside(container, `list ${prefix}`, reader, () => list(container, prefix)),
      );
      return (await Promise.all(lists)).flat().sort();
    },
  };
}

function inside<T>(
  { containerName }: ContainerClient,
  action: string,
  role: string,
  work: () => Promise<T>,
): Promise<T> {
  return explained({ action, role, scope: `the container ${containerName}` }, work);
}

function isMissing(thrown: unknown): boolean {
  return ['BlobNotFound', 'ContainerNotFound'].includes(codeOf(thrown) ?? '');
}

function ignoreMissing(thrown: unknown): undefined {
  if (!isMissing(thrown)) throw thrown;
}

async function read(container: ContainerClient, path: string): Promise<Stored | undefined> {
  const blob = container.getBlobClient(path);
  const reply = await blob.download(0, undefined, within(transferSeconds)).catch(ignoreMissing);
  if (!reply?.readableStreamBody) return undefined;
  // Collecting the chunks first would hold a large package twice.
  const bytes = Buffer.alloc(reply.contentLength ?? 0);
  let offset = 0;
  for await (const chunk of reply.readableStreamBody)
    offset += (chunk as Buffer).copy(bytes, offset);
  return { bytes, etag: reply.etag as string };
}

async function write(
  container: ContainerClient,
  path: string,
  bytes: Bytes,
  condition?: WriteCondition,
): Promise<string> {
  const blob = container.getBlockBlobClient(path);
  const replacing = condition !== undefined && 'ifMatch' in condition;
  const conditions = replacing ? condition : condition && { ifNoneMatch: '*' };
  const metadata = { write: randomUUID() };
  const upload = async (): Promise<string> => {
    const options = { conditions, metadata, ...within(transferSeconds) };
    const body =
      bytes instanceof Uint8Array
        ? bytes
        : () => Readable.from(copiesOf(bytes), { objectMode: false });
    return (await blob.upload(body, asContent(bytes).size, options)).etag as string;
  };

  try {
    return await upload().catch(async (thrown: unknown) => {
      if (replacing || codeOf(thrown) !== 'ContainerNotFound') throw thrown;
      const action = `create the missing container ${container.containerName}`;
      await explained({ action, role: contributor, scope: 'the account' }, () =>
        container.createIfNotExists(within(callSeconds)),
      );
      return upload();
    });
  } catch (thrown) {
    if (replacing && isMissing(thrown)) throw new WriteConflict(path);
    if (!['BlobAlreadyExists', 'ConditionNotMet'].includes(codeOf(thrown) ?? '')) throw thrown;
    // When a reply is lost the SDK sends the write again, and it then conflicts with itself.
    const found = await blob.getProperties(within(callSeconds)).catch(ignoreMissing);
    if (found?.metadata?.write === metadata.write) return found.etag as string;
    throw new WriteConflict(path);
  }
}

async function remove(container: ContainerClient, path: string): Promise<void> {
  await container.getBlobClient(path).delete(within(callSeconds)).catch(ignoreMissing);
}

async function list(container: ContainerClient, prefix: string): Promise<string[]> {
  const paths: string[] = [];
  try {
    for await (const { name } of container.listBlobsFlat({ prefix, ...within(transferSeconds) })) {
      if (isValidPath(name)) paths.push(name);
    }
  } catch (thrown) {
    ignoreMissing(thrown);
  }
  return paths;
}

/** The lease is on an empty blob of its own, so the path itself stays free to read and write. */
async function lease(container: ContainerClient, path: string): Promise<Lease | undefined> {
  const name = `.leases/${path}`;
  const client = container.getBlobClient(name).getBlobLeaseClient();
  const askedAt = Date.now();
  const acquire = (): Promise<unknown> => client.acquireLease(leaseSeconds, within(callSeconds));
  try {
    await acquire().catch(async (thrown: unknown) => {
      ignoreMissing(thrown);
      await write(container, name, new Uint8Array(), { ifAbsent: true }).catch((race: unknown) => {
        if (!(race instanceof WriteConflict) && codeOf(race) !== 'LeaseIdMissing') throw race;
      });
      return acquire();
    });
  } catch (thrown) {
    if (statusOf(thrown) === 409 && codeOf(thrown)?.startsWith('Lease')) return undefined;
    throw thrown;
  }

  const renew = (): Promise<boolean> =>
    inside(container, 'renew it', contributor, async () => {
      try {
        await client.renewLease(within(10));
        return true;
      } catch (thrown) {
        if (statusOf(thrown) === 409 || isMissing(thrown)) return false;
        throw thrown;
      }
    });
  const release = async (): Promise<void> => {
    await client.releaseLease(within(10));
  };
  return keepRenewed(path, { renew, release }, askedAt);
}
