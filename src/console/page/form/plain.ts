import { type Content, h } from '../dom.ts';
import { faultRegion, working } from '../parts.ts';

// The console's own fields and forms, as opposed to those made from a package's parameters.

export function labelled(label: string, input: HTMLElement, ...more: Content[]): HTMLElement {
  input.id = `own-${label.toLowerCase().replace(/\W+/g, '-')}`;
  return h('div', 'field', h('label', { for: input.id }, label), input, more);
}

export function checkbox(label: string, input: HTMLInputElement, about: string): HTMLElement {
  const field = labelled(label, input, h('p', 'field-about', about));
  field.classList.add('checkbox');
  field.prepend(input);
  return field;
}

export function option(
  value: string,
  selected: string | undefined,
  label = value,
): HTMLOptionElement {
  return h('option', { value, selected: value.toLowerCase() === selected?.toLowerCase() }, label);
}

interface Step {
  content: Content;
  back: Content;
  next: string;
  submit(): Promise<void>;
}

export function stepForm(step: Step): HTMLFormElement {
  const faults = faultRegion();
  const next = h('button', { type: 'submit', class: 'button primary' }, step.next);
  const form = h(
    'form',
    { class: 'stack', novalidate: true },
    step.content,
    faults,
    h('div', 'bar', step.back, next),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void working(next, faults, () => step.submit());
  });
  return form;
}
