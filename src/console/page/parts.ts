import type { RolloutSite } from '../shapes/rollouts.ts';
import { failureOf } from './api.ts';
import { type Content, h, redraw } from './dom.ts';
import { failureNotice } from './notices.ts';
import { to } from './screen.ts';
import { inWords, siteName } from './words.ts';

export function link(href: string, ...content: Content[]): HTMLAnchorElement {
  return h('a', { href }, content);
}

export function linkButton(href: string, label: string, look = ''): HTMLAnchorElement {
  return h('a', { href, class: `button ${look}` }, label);
}

export function siteLink(site: string): HTMLAnchorElement {
  return link(to('site', { site }), siteName(site));
}

export function button(label: string, action: () => unknown, look = ''): HTMLButtonElement {
  const element = h('button', { type: 'button', class: `button ${look}` }, label);
  element.addEventListener('click', () => void action());
  return element;
}

/** Runs a button's work once at a time. A disabled button would lose the focus, so it is not. */
export async function working(
  trigger: HTMLElement,
  faults: HTMLElement,
  work: () => Promise<unknown>,
): Promise<void> {
  if (trigger.ariaDisabled) return;
  trigger.ariaDisabled = 'true';
  redraw(faults);
  try {
    await work();
  } catch (thrown) {
    redraw(faults, failureNotice(failureOf(thrown)));
    faults.scrollIntoView({ block: 'center' });
  } finally {
    trigger.ariaDisabled = null;
  }
}

export function workButton(
  label: string,
  faults: HTMLElement,
  work: () => Promise<unknown>,
  look = '',
): HTMLButtonElement {
  const element = button(label, () => working(element, faults, work), look);
  return element;
}

export function faultRegion(): HTMLElement {
  return h('div', { class: 'stack', role: 'alert' });
}

interface Heading {
  title: string;
  back?: HTMLAnchorElement;
  mark?: Content;
  lead?: Content;
  actions?: Content;
}

export function heading({ title, back, mark, lead, actions }: Heading): HTMLElement {
  back?.classList.add('back');
  const name = h('h1', { tabindex: -1, 'data-key': 'title' }, title);
  return h(
    'header',
    'heading',
    h('div', '', back, h('div', 'title', name, mark), lead && h('p', 'lead', lead)),
    h('div', 'actions', actions),
  );
}

export function section(title: string, ...content: Content[]): HTMLElement {
  return h('section', 'section', h('h2', '', title), content);
}

export function badge(status: RolloutSite['status']): HTMLElement {
  return h('span', `badge ${status}`, inWords(status));
}

export function version(text: string): HTMLElement {
  return h('span', 'tag version', text);
}

export function when(time: string): HTMLElement {
  const date = new Date(time);
  const text = date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return h('time', { datetime: time, title: date.toString() }, text);
}

export function waiting(message: string): HTMLElement {
  return h('p', { class: 'waiting', role: 'status' }, message);
}

export function empty(title: string, advice?: Content): HTMLElement {
  return h('div', 'empty', h('strong', '', title), advice && h('p', '', advice));
}

/** An entry of a list: what it is on the left, and how it stands on the right. */
export function row(title: Content, detail: Content, ...aside: Content[]): HTMLElement {
  return h(
    'li',
    'row',
    h('div', 'row-main', h('div', 'row-title', title), detail && h('div', 'row-detail', detail)),
    h('div', 'row-aside', aside),
  );
}

export function rows(items: HTMLElement[]): HTMLElement {
  return h('ul', 'card rows', items);
}

export function searchBox(label: string, changed: (text: string) => void): HTMLInputElement {
  const input = h('input', {
    type: 'search',
    class: 'search',
    placeholder: label,
    'aria-label': label,
  });
  input.addEventListener('input', () => changed(input.value.trim()));
  return input;
}

interface Page {
  from: number;
  shown: number;
  total: number;
  /** How many a full page has. */
  size: number;
}

export function pager(
  { from, shown, total, size }: Page,
  turn: (from: number) => unknown,
): Content {
  if (shown === total) return undefined;
  return h(
    'div',
    'pager',
    h('span', 'quiet', `${from + 1} to ${from + shown} of ${total}`),
    from > 0 && button('Previous', () => turn(Math.max(0, from - size))),
    from + shown < total && button('Next', () => turn(from + shown)),
  );
}
