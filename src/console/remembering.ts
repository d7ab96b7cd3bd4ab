import type { Storage } from '../storage/storage.ts';

// Storage lists only paths, so a listing has to read what is at each.

type Reader<T> = (storage: Storage, path: string, read: () => Promise<T>) => Promise<T>;

/** A reader that keeps what can no longer change, for as long as this instance runs. */
export function remembering<T>(isFinal: (value: T) => boolean): Reader<T> {
  const memory = new WeakMap<Storage, Map<string, T>>();
  return async (storage, path, read) => {
    const known = memory.get(storage) ?? new Map<string, T>();
    memory.set(storage, known);
    const value = known.get(path) ?? (await read());
    if (isFinal(value)) known.set(path, value);
    return value;
  };
}
