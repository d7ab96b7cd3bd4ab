import type { PackageEntry } from '../../shapes/packages.ts';
import type { Sites } from '../../shapes/sites.ts';
import { get } from '../api.ts';
import { h, redraw } from '../dom.ts';
import { labelled, option } from '../form/plain.ts';
import { siteName } from '../words.ts';

export interface Destination {
  id: string;
  version: string;
  site: string;
}

interface Picker<T> {
  element: HTMLElement;
  /** Undefined, with the fault shown, if something is missing. */
  read(): T | undefined;
}

const sitesOffered = 6;

function packagePicker(
  packages: PackageEntry[],
  wanted: Partial<Destination>,
): [HTMLElement, () => Omit<Destination, 'site'>] {
  const id = h(
    'select',
    '',
    packages.map((each) => option(each.id, wanted.id)),
  );
  const version = h('select');
  function offerVersions(chosen?: string): void {
    const entry = packages[id.selectedIndex];
    redraw(
      version,
      entry?.versions.map((each) => option(each, chosen ?? entry.version)),
    );
  }
  offerVersions(wanted.version);
  id.addEventListener('change', () => offerVersions());
  const element = h('div', 'pair', labelled('Package', id), labelled('Version', version));
  return [element, () => ({ id: id.value, version: version.value })];
}

function sitePicker(known: Sites, wanted: string | undefined): Picker<string> {
  const input = h('input', {
    type: 'url',
    value: wanted,
    placeholder: 'Search, or paste an address',
    autocomplete: 'off',
    'aria-describedby': 'site-message',
  });
  const hint =
    known.patterns.length > 0
      ? `Any site that matches ${known.patterns.join(' or ')} will do too.`
      : '';
  const message = h(
    'p',
    { id: 'site-message', class: 'field-message', 'aria-live': 'polite' },
    hint,
  );
  const offers = h('div', { class: 'offers', role: 'radiogroup', 'aria-label': 'Known sites' });
  const element = labelled('Site', input, offers, message);

  function mark(fault?: string): void {
    element.classList.toggle('invalid', fault !== undefined);
    input.ariaInvalid = fault ? 'true' : null;
    message.textContent = fault ?? hint;
  }
  function offer({ sites, total }: Sites): void {
    const choices = sites.slice(0, sitesOffered).map(({ site }) => {
      const radio = h('input', {
        type: 'radio',
        name: 'site',
        value: site,
        checked: site === input.value,
      });
      radio.addEventListener('change', () => {
        input.value = site;
        mark();
      });
      return h('label', 'choice', radio, h('strong', '', siteName(site)), h('span', 'quiet', site));
    });
    redraw(
      offers,
      choices,
      total > sitesOffered && h('p', 'quiet', `Type to search ${total - sitesOffered} more.`),
    );
  }
  input.addEventListener('input', () => {
    const search = input.value;
    mark();
    // Without suggestions, an address can still be typed.
    get<Sites>('sites', { search }).then(
      (found) => search === input.value && offer(found),
      () => {},
    );
  });
  offer(known);

  function read(): string | undefined {
    if (/^https?:/i.test(input.value)) return input.value;
    mark('Choose a site, or enter its whole address.');
    input.focus();
    return undefined;
  }
  return { element, read };
}

export function destinationPicker(
  packages: PackageEntry[],
  sites: Sites,
  wanted: Partial<Destination>,
): Picker<Destination> {
  const [what, readPackage] = packagePicker(packages, wanted);
  const where = sitePicker(sites, wanted.site);
  return {
    element: h('div', 'card fields', what, where.element),
    read() {
      const site = where.read();
      return site === undefined ? undefined : { ...readPackage(), site };
    },
  };
}
