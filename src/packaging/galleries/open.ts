import { fileURLToPath } from 'node:url';
import type { TokenCredential } from '@azure/identity';
import { messageOf, SitewrightError } from '../../errors/sitewright-error.ts';
import { containerGallery } from './container.ts';
import { feedAccess } from './feed-access.ts';
import { feedGallery } from './feed.ts';
import { folderGallery } from './folder.ts';
import type { Gallery } from './gallery.ts';

export interface GalleryOptions {
  /** Where the feeds' credentials are looked up: the environment, or an app's settings. */
  settings?: Record<string, string | undefined>;
  /** For pushing to a feed. */
  apiKey?: string;
  /** Asked only for a storage account that is named without a connection string. */
  storageCredential?: () => Promise<TokenCredential>;
}

const connectionString =
  /(^|;)\s*(AccountName|AccountKey|BlobEndpoint|SharedAccessSignature|UseDevelopmentStorage)=/i;
const blobEndpoint = /^(https:\/\/[a-z\d]+\.blob\.core\.[a-z.]+)(?:\/sitewright-packages)?\/?$/i;

async function openContainer(source: string, options: GalleryOptions): Promise<Gallery> {
  const { azureStorage } = await import('../../storage/azure-storage.ts');
  if (connectionString.test(source)) {
    return containerGallery(azureStorage({ connectionString: source }).storage);
  }
  const account = blobEndpoint.exec(source)?.[1] ?? source.slice('azure:'.length);
  const credential = await options.storageCredential?.();
  if (!credential) {
    const message = 'There is no way to sign in to the storage account. Give a connection string.';
    throw new SitewrightError('bad-source', message);
  }
  const { storage } = azureStorage({ account, credential });
  return containerGallery(storage, `the storage account ${account}`);
}

function pathIn(fileUrl: string): string {
  try {
    return fileURLToPath(fileUrl);
  } catch (thrown) {
    throw new SitewrightError(
      'bad-source',
      `A file: source names no folder: ${messageOf(thrown)}.`,
    );
  }
}

/**
 * Opens what `--source` names: a folder, a NuGet feed's URL, or the blob container as
 * `azure:ACCOUNT`, its endpoint or a connection string. Nothing is contacted yet.
 */
export async function openGallery(text: string, options: GalleryOptions = {}): Promise<Gallery> {
  const source = text.trim();
  if (/^azure:/i.test(source) || blobEndpoint.test(source)) return openContainer(source, options);
  if (/^https?:/i.test(source)) {
    return feedGallery(feedAccess(source, options.settings, options.apiKey));
  }
  if (/^file:/i.test(source)) return folderGallery(pathIn(source));
  if (connectionString.test(source)) return openContainer(source, options);
  if (source && !/^[a-z]{2,}:\/\//i.test(source)) return folderGallery(source);
  throw new SitewrightError(
    'bad-source',
    "A source must be a folder, a feed's https:// address, azure:ACCOUNT or a connection string.",
  );
}

export function openGalleries(sources: string[], options?: GalleryOptions): Promise<Gallery[]> {
  return Promise.all(sources.map((source) => openGallery(source, options)));
}
