import type { RolloutEntry, Rollouts } from '../../shapes/rollouts.ts';
import { get } from '../api.ts';
import { h, redraw } from '../dom.ts';
import { badge, empty, heading, link, row, rows, when } from '../parts.ts';
import { type Screen, to, watch } from '../screen.ts';
import { isActive, plural, titleOf } from '../words.ts';
import { meter } from './meter.ts';

function rolloutRow(rollout: RolloutEntry): HTMLElement {
  const { id, counts, createdAt, status } = rollout;
  const detail = [plural(counts.total, 'site'), ' · ', when(createdAt)];
  return row(link(to('rollout', { id }), titleOf(rollout)), detail, meter(rollout), badge(status));
}

export async function rolloutsView(screen: Screen): Promise<void> {
  const list = h('div');
  const advice =
    'Deploying to an environment that lists many sites starts one, from GitHub or the command line.';
  await watch(screen, {
    load: () => get<Rollouts>('rollouts'),
    draw: ({ rollouts }) =>
      redraw(
        list,
        rollouts.length > 0 ? rows(rollouts.map(rolloutRow)) : empty('No rollouts yet', advice),
      ),
    everyMs: ({ rollouts }) => (rollouts.some(isActive) ? 2000 : 10_000),
  });
  screen.show(heading({ title: 'Rollouts', lead: 'One package to many sites, in waves.' }), list);
}
