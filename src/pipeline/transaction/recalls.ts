import { isDeepStrictEqual } from 'node:util';
import { SitewrightError } from '../../errors/sitewright-error.ts';
import { isLoopback } from '../../http/http.ts';
import { AllowedHosts } from '../../procedures/http/allowed-hosts.ts';
import { readDeployment } from '../deployment.ts';
import type { Recall, RecordDraft } from '../release-record.ts';
import { JournalStore } from './journal-store.ts';
import { outsideOf } from './package-steps.ts';
import type { OutsidePart, Surroundings } from './parts.ts';
import { isQueuedRecall } from './queued-recalls.ts';

/** The calls of the releases that are dropped, in the order in which they are taken back. */
export async function recallsFor(
  drafts: RecordDraft[],
  surroundings: Surroundings,
): Promise<OutsidePart[]> {
  const parts: OutsidePart[] = [];
  for (const { record, dropped } of drafts) {
    const recalls = dropped.flatMap(({ calls = [], deployment }) =>
      calls.map((call) => ({ deployment, ...call })),
    );
    for (const [index, recall] of recalls.entries()) {
      await checkTrusted(recall, surroundings);
      const { label, rollback } = recall;
      parts.unshift({ kind: 'outside', packageId: record.id, key: String(index), label, rollback });
    }
  }
  return parts;
}

/**
 * The site's members can edit its release records, and a call may name any secret setting. So where
 * no list of hosts bounds it, it must be one that was journalled here.
 */
async function checkTrusted(recall: Recall, surroundings: Surroundings): Promise<void> {
  const { site } = surroundings.deployment.request;
  // Queued steps keep their calls in storage, and a local site has no other members.
  if (isQueuedRecall(recall.rollback) || isLoopback(new URL(site))) return;
  if (new AllowedHosts(outsideOf(surroundings)).hasList) return;
  if (await isJournalled(recall, surroundings)) return;
  throw new SitewrightError(
    'unknown-call',
    `The release record on ${site} holds a rollback of ${recall.label} that no journal here confirms. ` +
      'It was made elsewhere, or has been edited since. Use the --state or --storage that deployed it, ' +
      'or name the hosts that may be called in SITEWRIGHT_ALLOWED_HOSTS.',
  );
}

async function isJournalled(
  { deployment: id = '', rollback }: Recall,
  { worker: { storage }, deployment: { request } }: Surroundings,
): Promise<boolean> {
  const maker = await readDeployment(storage, id);
  if (maker?.request.site.toLowerCase() !== request.site.toLowerCase()) return false;
  const { parts = [] } = (await new JournalStore(storage, id).load()) ?? {};
  return parts.some(
    (part) => part.kind === 'outside' && isDeepStrictEqual(part.rollback, rollback),
  );
}
