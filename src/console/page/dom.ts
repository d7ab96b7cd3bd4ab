export type Content = Node | string | false | undefined | Content[];

type Tag = keyof HTMLElementTagNameMap;
type Attributes = Record<string, string | number | boolean | undefined>;

function nodesOf(content: Content): (Node | string)[] {
  if (Array.isArray(content)) return content.flatMap(nodesOf);
  return content ? [content] : [];
}

/** Makes an element. A string is its classes. Content that is a string is always text. */
export function h<Name extends Tag>(
  name: Name,
  attributes: Attributes | string = {},
  ...content: Content[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  const given = typeof attributes === 'string' ? { class: attributes || undefined } : attributes;
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || value === false) continue;
    element.setAttribute(key, value === true ? '' : String(value));
  }
  element.append(...nodesOf(content));
  return element;
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

function identityOf(element: Element): string {
  return element.getAttribute('data-key') ?? element.getAttribute('href') ?? element.textContent;
}

/** Replaces a region's content, without taking the focus away or closing what was opened. */
export function redraw(region: HTMLElement, ...content: Content[]): void {
  const active = document.activeElement;
  const focused = active && region.contains(active) ? identityOf(active) : undefined;
  const folds = (): HTMLDetailsElement[] => [...region.querySelectorAll('details')];
  const wasOpen = new Map(folds().map((fold) => [identityOf(fold), fold.open]));

  region.replaceChildren(...nodesOf(content));

  for (const fold of folds()) fold.open = wasOpen.get(identityOf(fold)) ?? fold.open;
  if (focused === undefined) return;
  const targets = [...region.querySelectorAll<HTMLElement>('a, button, summary, [tabindex]')];
  const target = targets.find((each) => identityOf(each) === focused);
  (target ?? document.querySelector('h1'))?.focus({ preventScroll: true });
}

/** Tells those who use a screen reader. */
export function announce(message: string): void {
  const announcer = byId('announcer');
  if (announcer.textContent !== message) announcer.textContent = message;
}
