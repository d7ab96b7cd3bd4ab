import type { Deployment } from '../../shapes/deployments.ts';
import { get, path, post } from '../api.ts';
import { announce, type Content, h, redraw } from '../dom.ts';
import { changeGroups, findings, group, objectLine, reasoned } from '../outcome.ts';
import {
  badge,
  faultRegion,
  heading,
  link,
  linkButton,
  siteLink,
  when,
  workButton,
} from '../parts.ts';
import { type Screen, to, watch } from '../screen.ts';
import { isActive, plural, titleOf } from '../words.ts';

const reversals = { create: 'removed again', update: 'put back as it was', remove: 'brought back' };

function verdictOf({ status, changes, kept, packages }: Deployment): string {
  const made = plural(changes.length, 'change');
  switch (status) {
    case 'queued':
      return 'Waiting for its turn. It goes on if you leave this page.';
    case 'running':
      return 'Under way. It goes on if you leave this page.';
    case 'succeeded':
      return changes.length > 0
        ? `Done, with ${made}.`
        : 'Done. Nothing on the site had to change.';
    case 'failed':
      return changes.length > 0
        ? `It failed in part. As was asked, its ${made} stay.`
        : 'It failed, and nothing was changed.';
    case 'rolled-back':
      return `It failed, and its changes were undone${kept.length > 0 ? ', but for what is kept' : ''}.`;
    case 'needs-attention':
      // Only a deployment that has written its records tells of packages.
      return packages.length > 0
        ? `Done, with ${made}, but not every call could be taken back. Mend the cause, then try the undo again.`
        : 'It failed, and not all of it could be undone. Mend the cause, then try the undo again.';
  }
}

function progress(deployment: Deployment): Content {
  const lines = deployment.progress.map((line) => h('li', '', line));
  if (lines.length === 0) return undefined;
  const look = isActive(deployment) ? 'log live' : 'log';
  const summary = h('summary', { 'data-key': 'log' }, h('h2', '', 'Progress'));
  return h(
    'details',
    { class: 'card group', open: true, 'data-key': 'log' },
    summary,
    h('ol', look, lines),
  );
}

function undone(deployment: Deployment): Content {
  const lines = deployment.undone.map((each) =>
    objectLine(each, h('span', 'quiet', each.action ? reversals[each.action] : 'rolled back')),
  );
  return group('undone', 'Undone', lines);
}

function lead({ site, createdAt, requestedBy, rollout }: Deployment): Content {
  return [
    [site, ' · ', when(createdAt), requestedBy && ` by ${requestedBy}`],
    rollout && [' · ', link(to('rollout', { id: rollout }), 'Part of a rollout')],
  ];
}

export async function deploymentView(screen: Screen): Promise<void> {
  const { id = '' } = screen.query;
  const region = h('div', 'stack');
  const faults = faultRegion();

  async function tryAgain(): Promise<void> {
    await post(path('deployments', id, 'continue'));
    await refresh();
  }
  function actions(deployment: Deployment): Content {
    if (isActive(deployment)) return undefined;
    const mayContinue = deployment.canContinue && screen.session.role === 'deployer';
    return [
      linkButton(to('site', { site: deployment.site }), 'See the site'),
      mayContinue && workButton('Try the undo again', faults, tryAgain, 'primary'),
    ];
  }
  const refresh = await watch(screen, {
    load: () => get<Deployment>(path('deployments', id)),
    draw(deployment) {
      const { site, status, remaining } = deployment;
      redraw(
        region,
        heading({
          back: siteLink(site),
          title: titleOf(deployment),
          mark: badge(status),
          lead: lead(deployment),
          actions: actions(deployment),
        }),
        faults,
        h('p', 'verdict', verdictOf(deployment)),
        findings(deployment),
        group('remaining', 'Could not be undone', remaining.map(reasoned)),
        undone(deployment),
        changeGroups(deployment, 'done'),
        progress(deployment),
      );
      announce(verdictOf(deployment));
    },
    everyMs: (deployment) => (isActive(deployment) ? 700 : undefined),
  });
  screen.show(h('div', 'narrow', region));
}
