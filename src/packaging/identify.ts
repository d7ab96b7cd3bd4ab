import { type Content, inMemory } from '../storage/content.ts';
import { isNuspecName, readNuspec } from './nuspec.ts';
import { readZip } from './zip.ts';

/** What an archive's nuspec calls it, without reading the rest. Undefined if that cannot be told. */
export async function identify(
  archive: Content,
): Promise<{ id: string; version: string } | undefined> {
  try {
    const [nuspec] = (await readZip(archive, isNuspecName)).values();
    const { id, version } = nuspec ? readNuspec(new TextDecoder().decode(inMemory(nuspec))) : {};
    return id && version ? { id, version } : undefined;
  } catch {
    return undefined;
  }
}
