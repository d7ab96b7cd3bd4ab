import { mkdir, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Bytes, chunksOf } from './content.ts';

const onWindows = process.platform === 'win32';

export function hasCode(thrown: unknown, ...codes: string[]): boolean {
  return codes.includes((thrown as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** Undefined when the work fails with one of these error codes. */
export async function unless<T>(codes: string[], work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (thrown) {
    if (hasCode(thrown, ...codes)) return undefined;
    throw thrown;
  }
}

/** Windows refuses for a moment while a reader or a virus scanner has the file open. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (thrown) {
      if (!onWindows || attempt > 20 || !hasCode(thrown, 'EPERM', 'EACCES', 'EBUSY')) throw thrown;
      await sleep(attempt * 10);
    }
  }
}

/** Makes a change to the folder's entries survive a power cut, where the system can. */
export async function syncFolder(folder: string): Promise<void> {
  if (onWindows) return;
  const handle = await open(folder, 'r');
  try {
    await unless(['EINVAL', 'ENOTSUP'], handle.sync());
  } finally {
    await handle.close();
  }
}

export async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true });
  if (first === undefined || onWindows) return;
  for (let made = folder; made.startsWith(first); made = dirname(made)) {
    await syncFolder(dirname(made));
  }
}

/** Readers see the old bytes or the new ones, never a part. `draft` must be on the same volume. */
export async function replaceFile(file: string, bytes: Bytes, draft: string): Promise<void> {
  const handle = await open(draft, 'w');
  try {
    for (const chunk of chunksOf(bytes)) await handle.writeFile(chunk);
    await handle.sync();
  } finally {
    await handle.close();
  }
  await makeFolder(dirname(file));
  await patiently(() => rename(draft, file));
  await syncFolder(dirname(file));
}
