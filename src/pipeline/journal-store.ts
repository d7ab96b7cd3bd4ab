import type { Journal } from '../engine/journal.ts';
import { Interrupted } from '../engine/pace.ts';
import { messageOf } from '../errors/sitewright-error.ts';
import { readDocument, writeDocument } from '../storage/documents.ts';
import type { Storage } from '../storage/storage.ts';
import type { Outcome } from './deployment.ts';
import type { RecordDraft } from './release-record.ts';

/** All that is needed to finish or undo a deployment without planning it again. */
export interface Work extends Pick<Outcome, 'skipped' | 'diagnostics'> {
  journal: Journal;
  draft: RecordDraft;
}

/** One worker's hold on a deployment's journal. A save fails once another worker has saved. */
export class JournalStore {
  readonly #storage: Storage;
  readonly #path: string;
  #etag: string | undefined;

  constructor(storage: Storage, id: string) {
    this.#storage = storage;
    this.#path = `deployments/${id}/journal.json`;
  }

  async load(): Promise<Work | undefined> {
    const stored = await readDocument<Work>(this.#storage, this.#path);
    this.#etag = stored?.etag;
    return stored?.value;
  }

  async save(work: Work): Promise<void> {
    const condition = this.#etag ? { ifMatch: this.#etag } : { ifAbsent: true as const };
    try {
      this.#etag = await writeDocument(this.#storage, this.#path, work, condition);
    } catch (cause) {
      // Undo needs the journal as much as going on does, so the site is left for the next attempt.
      throw new Interrupted(`The journal could not be saved: ${messageOf(cause)}`, { cause });
    }
  }
}
