import { SitewrightError } from '../../errors/sitewright-error.ts';
import { openStored, type Storage } from '../../storage/storage.ts';
import { packagePath, publish } from '../publish.ts';
import { tryParseVersion } from '../version.ts';
import type { Gallery, Offer } from './gallery.ts';

/** The packages that the action and `deploy --storage` publish. */
export function containerGallery(storage: Storage, name = 'the storage account'): Gallery {
  function offerAt(path: string, id: string): Offer[] {
    const version = path.split('/')[2] ?? '';
    if (!tryParseVersion(version) || path !== packagePath(id, version)) return [];
    const download: Offer['download'] = async () => {
      const content = await openStored(storage, path);
      if (content) return content;
      throw new SitewrightError('package-missing', `${path} is no longer in ${name}.`);
    };
    return [{ version, download }];
  }

  return {
    name,
    async offers(id) {
      const paths = await storage.list(`packages/${id.toLowerCase()}/`);
      return paths.flatMap((path) => offerAt(path, id));
    },
    push: async (item) => ({ created: (await publish(storage, item)).created }),
  };
}
