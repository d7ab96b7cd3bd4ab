import type { PackageEntry, Packages } from '../../shapes/packages.ts';
import { get } from '../api.ts';
import { announce, h, redraw } from '../dom.ts';
import { empty, heading, link, row, rows, searchBox, version } from '../parts.ts';
import { type Screen, to } from '../screen.ts';
import { plural } from '../words.ts';

function packageRow(entry: PackageEntry): HTMLElement {
  const { id, title = id, description, error } = entry;
  return row(
    [link(to('package', { id }), title), title !== id && h('span', 'quiet', id)],
    error ? h('span', 'alarming', error.message) : description && h('span', 'clamped', description),
    h('span', 'quiet', plural(entry.versions.length, 'version')),
    version(entry.version),
  );
}

export async function packagesView(screen: Screen): Promise<void> {
  const { packages } = await get<Packages>('packages');
  const list = h('div');
  function draw(search: string): number {
    const found = packages.filter(({ id, title, description }) =>
      [id, title, description].join(' ').toLowerCase().includes(search.toLowerCase()),
    );
    redraw(list, found.length > 0 ? rows(found.map(packageRow)) : empty('No package matches'));
    return found.length;
  }
  draw('');
  const search = searchBox('Find a package', (text) => announce(plural(draw(text), 'package')));
  const advice = [
    'A release from GitHub publishes one, as does ',
    h('code', '', 'sitewright push'),
    '.',
  ];
  screen.show(
    heading({
      title: 'Packages',
      lead: 'What is published, and ready to deploy.',
      actions: packages.length > 0 && search,
    }),
    packages.length > 0 ? list : empty('No packages yet', advice),
  );
}
