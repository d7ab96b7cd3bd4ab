import { sha256Of } from '../storage/content.ts';
import { openStored, type Storage, WriteConflict } from '../storage/storage.ts';
import { versionExists } from './galleries/gallery.ts';
import { checkIdentity, type Package } from './package.ts';
import { normaliseVersion } from './version.ts';

/** NuGet's own layout, in which every spelling of an id and version has the same place. */
export function packagePath(id: string, version: string): string {
  checkIdentity(id, version);
  const normalised = normaliseVersion(version);
  return `packages/${id}/${normalised}/${id}.${normalised}.nupkg`.toLowerCase();
}

/** A published version never changes. `created` is false when these bytes were there already. */
export async function publish(
  storage: Storage,
  pkg: Package,
): Promise<{ path: string; created: boolean }> {
  const { id, version } = pkg.solution.metadata;
  const path = packagePath(id, version);
  try {
    await storage.write(path, pkg.content, { ifAbsent: true });
    return { path, created: true };
  } catch (thrown) {
    if (!(thrown instanceof WriteConflict)) throw thrown;
  }
  const published = await openStored(storage, path);
  if (published && sha256Of(published) === pkg.sha256) return { path, created: false };
  throw versionExists(pkg);
}
