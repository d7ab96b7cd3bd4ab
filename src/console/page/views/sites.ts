import type { Sites } from '../../shapes/sites.ts';
import { get } from '../api.ts';
import { type Content, h, redraw } from '../dom.ts';
import {
  badge,
  empty,
  heading,
  link,
  pager,
  row,
  rows,
  searchBox,
  siteLink,
  when,
} from '../parts.ts';
import { type Screen, to, watch } from '../screen.ts';
import { isActive, titleOf } from '../words.ts';

function siteRow({ site, latest }: Sites['sites'][number]): HTMLElement {
  if (!latest) return row(siteLink(site), site, h('span', 'quiet', 'No deployments yet'));
  const last = h('div', 'row-note', titleOf(latest), when(latest.createdAt));
  return row(siteLink(site), site, last, badge(latest.status));
}

function nothingFound(search: string): Content {
  if (/^https?:\/\/\S+$/i.test(search)) {
    return empty(
      'Nothing has been deployed there yet',
      link(to('site', { site: search }), `Open ${search}`),
    );
  }
  return empty(
    search ? 'No site matches' : 'No sites yet',
    'A site is listed from its first deployment on. To open another, paste its address above.',
  );
}

export async function sitesView(screen: Screen): Promise<void> {
  const list = h('div', 'stack');
  const asked = { search: '', from: 0 };
  let size = 0;
  function ask(change: Partial<typeof asked>): void {
    Object.assign(asked, change);
    void refresh();
  }
  const refresh = await watch(screen, {
    load: async () => ({ ...asked, ...(await get<Sites>('sites', asked)) }),
    draw({ sites, total, search, from }) {
      size = Math.max(size, sites.length);
      redraw(
        list,
        sites.length > 0 ? rows(sites.map(siteRow)) : nothingFound(search),
        pager({ from, shown: sites.length, total, size }, (next) => ask({ from: next })),
      );
    },
    everyMs: ({ sites }) =>
      sites.some(({ latest }) => latest && isActive(latest)) ? 3000 : 15_000,
  });
  const search = searchBox('Find a site, or paste its address', (text) =>
    ask({ search: text, from: 0 }),
  );
  screen.show(
    heading({ title: 'Sites', lead: 'Each with its latest deployment.', actions: search }),
    list,
  );
}
