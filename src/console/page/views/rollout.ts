import type { Rollout, RolloutSite } from '../../shapes/rollouts.ts';
import { get, path, post } from '../api.ts';
import { announce, type Content, h, redraw } from '../dom.ts';
import { failureNotice } from '../notices.ts';
import {
  badge,
  faultRegion,
  heading,
  link,
  pager,
  row,
  rows,
  section,
  workButton,
} from '../parts.ts';
import { type Screen, to, watch } from '../screen.ts';
import { isActive, plural, siteName, titleOf } from '../words.ts';
import { legend, meter } from './meter.ts';

function siteRow({
  site,
  status,
  deploymentId,
  rollbackId,
  changeCount,
  error,
}: RolloutSite): HTMLElement {
  const id = rollbackId ?? deploymentId;
  return row(
    id ? link(to('deployment', { id }), siteName(site)) : siteName(site),
    error ? h('span', 'clamped', error.message) : site,
    status === 'succeeded' && h('span', 'quiet', plural(changeCount, 'change')),
    badge(status),
  );
}

function waves({ sites }: Rollout): Content {
  return [...new Set(sites.map(({ wave }) => wave))].map((wave) =>
    section(
      wave === 0 ? 'Canary' : `Wave ${wave}`,
      rows(sites.filter((each) => each.wave === wave).map(siteRow)),
    ),
  );
}

export async function rolloutView(screen: Screen): Promise<void> {
  const { id = '' } = screen.query;
  const region = h('div', 'stack');
  const faults = faultRegion();
  let from = 0;
  let size = 0;

  async function stop({ policy }: Rollout): Promise<void> {
    const finished = policy.rollBack ? 'are rolled back' : 'keep the release';
    if (
      !window.confirm(`Stop this rollout? No further site starts, and finished sites ${finished}.`)
    )
      return;
    await post(path('rollouts', id, 'stop'));
    await refresh();
  }
  function turn(next: number): void {
    from = next;
    void refresh();
  }
  const refresh = await watch(screen, {
    load: () => get<Rollout>(path('rollouts', id), { from }),
    draw(rollout) {
      const { status, headline, error, sites, counts } = rollout;
      const mayStop = isActive(rollout) && !rollout.stoppedBy && screen.session.role === 'deployer';
      size = Math.max(size, sites.length);
      redraw(
        region,
        heading({
          back: link(to('rollouts'), 'Rollouts'),
          title: titleOf(rollout),
          mark: badge(status),
          lead: headline,
          actions: mayStop && workButton('Stop…', faults, () => stop(rollout)),
        }),
        faults,
        h('div', 'card gauge', meter(rollout), legend(rollout)),
        error && section(`The first failure, on ${siteName(error.site)}`, failureNotice(error)),
        waves(rollout),
        pager({ from, shown: sites.length, total: counts.total, size }, turn),
      );
      if (!isActive(rollout)) announce(headline);
    },
    everyMs: (rollout) => (isActive(rollout) ? 1500 : undefined),
  });
  screen.show(region);
}
