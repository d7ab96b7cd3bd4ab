import type { Session } from '../shapes/common.ts';
import { failureOf, type Query, withQuery } from './api.ts';
import { byId, type Content } from './dom.ts';

/** What a view is given. All of it does nothing once the user has gone elsewhere. */
export interface Screen {
  query: Partial<Record<string, string>>;
  session: Session;
  left: AbortSignal;
  /** Puts up the content, and moves the focus to its heading. */
  show(...content: Content[]): void;
  go(href: string): void;
}

export type View = (screen: Screen) => Promise<void>;

export function to(view: string, query?: Query): string {
  return withQuery(`#/${view}`, query);
}

export interface Watch<T> {
  load(): Promise<T>;
  draw(value: T): void;
  /** Undefined once it can no longer change. */
  everyMs(value: T): number | undefined;
}

/**
 * Draws now, and again whenever the answer changes. Only the first failure is thrown: later ones
 * are shown and outlasted. Gives a function that looks again at once.
 */
export async function watch<T>({ left }: Screen, watched: Watch<T>): Promise<() => Promise<void>> {
  let timer: number | undefined;
  let drawn: string | undefined;
  let latest = 0;
  const later = (ms: number | undefined): void => {
    window.clearTimeout(timer);
    if (ms !== undefined)
      timer = window.setTimeout(() => void (document.hidden ? later(ms) : look()), ms);
  };
  function take(value: T): void {
    byId('offline').textContent = '';
    const text = JSON.stringify(value);
    if (text !== drawn) watched.draw(value);
    drawn = text;
    later(watched.everyMs(value));
  }
  async function look(): Promise<void> {
    const turn = ++latest;
    const isStale = (): boolean => left.aborted || turn !== latest;
    if (isStale()) return;
    try {
      const value = await watched.load();
      if (!isStale()) take(value);
    } catch (thrown) {
      if (isStale()) return;
      byId('offline').textContent = `${failureOf(thrown).message} What you see may be out of date.`;
      later(3000);
    }
  }

  const first = await watched.load();
  if (!left.aborted) take(first);
  return look;
}
