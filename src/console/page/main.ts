import type { Session } from '../shapes/common.ts';
import { failureOf, get } from './api.ts';
import { byId, type Content, h, redraw } from './dom.ts';
import { failureNotice } from './notices.ts';
import { button, heading, waiting } from './parts.ts';
import type { View } from './screen.ts';
import './styles/base.css';
import './styles/layout.css';
import './styles/parts.css';
import './styles/form.css';
import './styles/outcome.css';
import { deployView } from './views/deploy.ts';
import { deploymentView } from './views/deployment.ts';
import { goBackView } from './views/go-back.ts';
import { packageView } from './views/package.ts';
import { packagesView } from './views/packages.ts';
import { rolloutView } from './views/rollout.ts';
import { rolloutsView } from './views/rollouts.ts';
import { siteView } from './views/site.ts';
import { sitesView } from './views/sites.ts';

/** By address: the view, and the tab that it belongs to. */
const views = new Map<string, [View, string]>([
  ['packages', [packagesView, 'packages']],
  ['package', [packageView, 'packages']],
  ['deploy', [deployView, 'packages']],
  ['sites', [sitesView, 'sites']],
  ['site', [siteView, 'sites']],
  ['rollback', [goBackView('rollback'), 'sites']],
  ['uninstall', [goBackView('uninstall'), 'sites']],
  ['deployment', [deploymentView, 'sites']],
  ['rollouts', [rolloutsView, 'rollouts']],
  ['rollout', [rolloutView, 'rollouts']],
]);

const main = byId('main');
let session: Session | undefined;
let visit = new AbortController();
let isFirstScreen = true;

function focusHeading(): void {
  main.querySelector('h1')?.focus();
}

function show(...content: Content[]): void {
  main.replaceChildren(h('div', 'view', content));
  document.title = `${main.querySelector('h1')?.textContent} · Sitewright`;
  window.scrollTo(0, 0);
  if (!isFirstScreen) focusHeading();
  isFirstScreen = false;
}

async function signIn(): Promise<Session> {
  const found = await get<Session>('session');
  const { name, role, signOut } = found;
  redraw(
    byId('user'),
    h('span', 'user-name', name),
    h('span', 'tag', role === 'deployer' ? 'Deployer' : 'Reader'),
    signOut && h('a', { href: signOut }, 'Sign out'),
  );
  return found;
}

async function open(): Promise<void> {
  visit.abort();
  const { signal: left } = (visit = new AbortController());
  const [, name = '', search] = /^#\/(\w*)\??(.*)$/.exec(location.hash) ?? [];
  const [view, tab] = views.get(name) ?? [packagesView, 'packages'];
  for (const link of document.querySelectorAll<HTMLAnchorElement>('.masthead nav a')) {
    link.ariaCurrent = link.hash === `#/${tab}` ? 'page' : null;
  }
  byId('offline').textContent = '';
  main.replaceChildren(waiting('Loading…'));
  try {
    await view({
      query: Object.fromEntries(new URLSearchParams(search)),
      session: (session ??= await signIn()),
      left,
      show(...content) {
        if (!left.aborted) show(content);
      },
      go(href) {
        if (!left.aborted) location.assign(href);
      },
    });
  } catch (thrown) {
    if (left.aborted) return;
    show(
      heading({ title: 'This cannot be shown' }),
      failureNotice(failureOf(thrown)),
      h('p', '', button('Try again', open)),
    );
  }
}

byId('skip').addEventListener('click', focusHeading);
window.addEventListener('hashchange', () => void open());
void open();
