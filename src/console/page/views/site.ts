import type { DeploymentEntry } from '../../shapes/deployments.ts';
import type { History, InstalledPackage, Inventory } from '../../shapes/sites.ts';
import { failureOf, get } from '../api.ts';
import { type Content, h, redraw } from '../dom.ts';
import { failureNotice, notice } from '../notices.ts';
import {
  badge,
  empty,
  heading,
  link,
  linkButton,
  row,
  rows,
  section,
  version,
  waiting,
  when,
} from '../parts.ts';
import { type Screen, to, watch } from '../screen.ts';
import { isActive, plural, siteName, titleOf } from '../words.ts';

function earlierReleases(site: string, { id, releases }: InstalledPackage): Content {
  const lines = releases.slice(1).map((release, index) => {
    // A rollback to a version goes to its latest release.
    const isReachable =
      releases.findIndex((each) => each.version === release.version) === index + 1;
    const target = to('rollback', { site, id, version: isReachable ? release.version : undefined });
    const label = `Roll back to ${release.version}…`;
    return h(
      'li',
      '',
      version(release.version),
      when(release.deployedAt),
      (isReachable || index === 0) && link(target, label),
    );
  });
  const summary = h('summary', '', plural(lines.length, 'earlier release'));
  return (
    lines.length > 0 &&
    h('details', { class: 'releases', 'data-key': id }, summary, h('ul', '', lines))
  );
}

function installedRow(site: string, installed: InstalledPackage): HTMLElement {
  const { id, releases } = installed;
  const [current, previous] = releases;
  const item = row(
    [id, version(installed.version)],
    current
      ? ['Deployed ', when(current.deployedAt)]
      : 'Installed by MetaPack, so it cannot be rolled back',
    linkButton(to('deploy', { site, id }), 'Update…', 'small'),
    previous && linkButton(to('rollback', { site, id }), 'Roll back…', 'small'),
    current && linkButton(to('uninstall', { site, id }), 'Uninstall…', 'small'),
  );
  return h('li', 'row', [...item.children], earlierReleases(site, installed));
}

async function installedOn(site: string): Promise<Content> {
  try {
    const { packages } = await get<Inventory>('sites/inventory', { site });
    if (packages.length === 0) return empty('Nothing is installed');
    return rows(packages.map((each) => installedRow(site, each)));
  } catch (thrown) {
    return failureNotice(failureOf(thrown));
  }
}

function historyRow(entry: DeploymentEntry): HTMLElement {
  const { id, createdAt, requestedBy, status } = entry;
  const detail = [when(createdAt), requestedBy && ` by ${requestedBy}`];
  return row(link(to('deployment', { id }), titleOf(entry)), detail, badge(status));
}

export async function siteView(screen: Screen): Promise<void> {
  let { site = '' } = screen.query;
  const attention = h('div', 'stack');
  const installed = h('div', '', waiting('Reading the site…'));
  const history = h('div');
  let settled: string | undefined;

  await watch(screen, {
    load: () => get<History>('sites/history', { site }),
    draw({ site: spelled, deployments, needsAttention: id }) {
      site = spelled;
      redraw(
        history,
        deployments.length > 0 ? rows(deployments.map(historyRow)) : empty('No deployments yet'),
      );
      const advice = link(to('deployment', { id }), 'See what is left');
      redraw(
        attention,
        id && notice('bad', 'A failed deployment could not be wholly undone', h('p', '', advice)),
      );
      // SharePoint is asked again only when a deployment has ended.
      const ended = deployments.find((each) => !isActive(each))?.updatedAt ?? '';
      if (ended === settled) return;
      settled = ended;
      void installedOn(site).then((content) => ended === settled && redraw(installed, content));
    },
    everyMs: ({ deployments }) => (deployments.some(isActive) ? 2000 : 15_000),
  });
  screen.show(
    heading({
      back: link(to('sites'), 'Sites'),
      title: siteName(site),
      lead: h('a', { href: site, rel: 'noreferrer' }, site),
      actions: linkButton(
        to('deploy', { site }),
        screen.session.role === 'deployer' ? 'Deploy…' : 'Plan…',
        'primary',
      ),
    }),
    attention,
    section('Installed', installed),
    section('History', history),
  );
}
