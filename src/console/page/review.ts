import type { DeploymentEntry, Intent, Plan } from '../shapes/deployments.ts';
import { post, Refused } from './api.ts';
import { announce, type Content, h, redraw } from './dom.ts';
import { notice } from './notices.ts';
import { changeGroups, findings } from './outcome.ts';
import { empty, faultRegion, version, workButton } from './parts.ts';
import { type Screen, to } from './screen.ts';
import { plural, siteName } from './words.ts';

const verbs = { deploy: 'Deploy to', rollback: 'Roll back', uninstall: 'Uninstall from' };

function moves({ packages }: Plan): Content {
  const side = (text: string | undefined): HTMLElement =>
    text ? version(text) : h('span', 'quiet', 'not installed');
  const lines = packages.map(({ id, from, to: next }) =>
    h(
      'li',
      '',
      h('strong', '', id),
      side(from),
      h('span', { role: 'img', 'aria-label': 'becomes' }, '→'),
      side(next),
    ),
  );
  return lines.length > 0 && h('ul', 'moves', lines);
}

function tally({ changes, kept }: Plan): string {
  const count = (action: string): number => changes.filter((each) => each.action === action).length;
  const counts = {
    create: count('create'),
    change: count('update'),
    remove: count('remove'),
    keep: kept.length,
  };
  const parts = Object.entries(counts).filter(([, number]) => number > 0);
  return parts.map(([verb, number]) => `${number} to ${verb}`).join(', ') || 'No changes';
}

/** Makes the plan, and gives it with the button that confirms it. `back` is the way out. */
export async function review(screen: Screen, intent: Intent, back: Content): Promise<HTMLElement> {
  const region = h('div', 'stack');
  const faults = faultRegion();

  async function confirm({ ticket }: Plan): Promise<void> {
    try {
      const { id } = await post<DeploymentEntry>('deployments', { ...intent, ticket });
      screen.go(to('deployment', { id }));
    } catch (thrown) {
      if (!(thrown instanceof Refused && thrown.failure.code === 'plan-changed')) throw thrown;
      await draw();
      redraw(
        faults,
        notice(
          'caution',
          'The site has changed since you saw the plan',
          h('p', '', 'Nothing was started. This is the plan as it stands now.'),
        ),
      );
      // Away from the button, so that a second press does not confirm what has not been read.
      document.querySelector('h1')?.focus();
    }
  }

  function confirmation(plan: Plan): Content {
    if (!plan.ticket) return undefined;
    if (screen.session.role !== 'deployer')
      return h('span', 'quiet', 'Only a deployer can confirm this.');
    const label = `${verbs[intent.operation]} ${siteName(intent.site)}`;
    return workButton(
      label,
      faults,
      () => confirm(plan),
      intent.operation === 'deploy' ? 'primary' : 'danger',
    );
  }

  async function draw(): Promise<void> {
    const plan = await post<Plan>('plans', intent);
    const { error, waiting, changes } = plan;
    const summary = error ? 'This cannot go ahead.' : tally(plan);
    redraw(
      region,
      moves(plan),
      waiting > 0 &&
        notice(
          'caution',
          `This site has ${plural(waiting, 'deployment')} under way or waiting`,
          h(
            'p',
            '',
            'This one would run afterwards, and its changes may then differ from this plan.',
          ),
        ),
      findings(plan),
      !error && changes.length === 0 && empty('Nothing on the site would change'),
      changeGroups(plan, 'planned'),
      h('div', 'bar', h('span', 'bar-summary', summary), back, confirmation(plan)),
    );
    announce(summary);
  }

  await draw();
  return h('div', 'stack', faults, region);
}
