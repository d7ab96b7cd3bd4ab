import type { RolloutEntry } from '../../shapes/rollouts.ts';
import { h } from '../dom.ts';

type Share = [look: string, label: string, count: number];

function sharesOf({ counts }: RolloutEntry): Share[] {
  const shares: Share[] = [
    ['succeeded', 'succeeded', counts.succeeded - counts.takenBack],
    ['taken-back', 'taken back', counts.takenBack],
    ['failed', 'failed', counts.failed],
    ['skipped', 'skipped', counts.skipped],
    ['running', 'under way', counts.running],
    ['not-started', 'not started', counts.notStarted],
  ];
  return shares.filter(([, , count]) => count > 0);
}

/** A bar of how a rollout's sites stand. */
export function meter(rollout: RolloutEntry): HTMLElement {
  const shares = sharesOf(rollout);
  const segments = shares.map(([look, , count]) => {
    const segment = h('span', look);
    segment.style.flexGrow = String(count);
    return segment;
  });
  const label = shares.map(([, text, count]) => `${count} ${text}`).join(', ');
  return h('div', { class: 'meter', role: 'img', 'aria-label': label }, segments);
}

export function legend(rollout: RolloutEntry): HTMLElement {
  const items = sharesOf(rollout).map(([look, label, count]) =>
    h('li', look, h('strong', '', String(count)), label),
  );
  return h('ul', { class: 'legend', 'aria-hidden': 'true' }, items);
}
