import type { Faults, Field, FieldGroup } from '../../shapes/packages.ts';
import { path, post } from '../api.ts';
import { h } from '../dom.ts';
import { capitalised, inWords, sizeOf } from '../words.ts';
import { booleanControl, enumControl, secretControl } from './chosen.ts';
import { type Control, isNeeded, type Offer, type Reading } from './control.ts';
import { fileControl } from './file.ts';
import { dateControl, hasTime, numberControl, textControl } from './typed.ts';

const controls: Record<Field['type'], (field: Field, offer: Offer) => Control> = {
  string: textControl,
  guid: textControl,
  url: textControl,
  integer: numberControl,
  number: numberControl,
  date: dateControl,
  boolean: booleanControl,
  enum: enumControl,
  secret: secretControl,
  file: fileControl,
};

export interface FormField {
  /** As a request names it. */
  name: string;
  element: HTMLElement;
  focus(): void;
  /** Shows the fault, if there is one. */
  validate(): Promise<Reading>;
}

function hintFor(field: Field, { largestFileBytes }: Offer): string {
  const { type, bytes, expected, min, max, minLength, maxLength, pattern } = field;
  if (type === 'secret')
    return "One of the function app's settings. The secret itself stays there.";
  if (type === 'file') {
    const limit = `Up to ${sizeOf(largestFileBytes)}.`;
    return bytes === undefined
      ? limit
      : `${limit} Choose none to keep the present file of ${sizeOf(bytes)}.`;
  }
  if (type === 'date') {
    const bounds = [hasTime(field) && 'In UTC.', min && `From ${min}.`, max && `Until ${max}.`];
    return bounds.filter(Boolean).join(' ');
  }
  const isLimited = [min, max, minLength, maxLength, pattern].some((each) => each !== undefined);
  return isLimited ? `${capitalised(expected)}.` : '';
}

/** The server judges values, so that the form and the deployment cannot disagree. */
async function checked(reading: Reading, field: Field, group: FieldGroup): Promise<Reading> {
  if ('fault' in reading || reading.value === null || field.type === 'file') return reading;
  const target = path('packages', group.package, group.version, 'check');
  const values = { [field.name]: reading.value ?? field.value };
  const [fault] = (await post<Faults>(target, { values })).faults;
  return fault ? { fault: fault.message } : reading;
}

function layOut(
  field: Field,
  { element, input, layout }: Control,
  id: string,
  message: HTMLElement,
): HTMLElement {
  const description =
    field.description && h('p', { id: `${id}-about`, class: 'field-about' }, field.description);
  const describedBy = [description && description.id, message.id].filter(Boolean).join(' ');
  const isOwn =
    field.from === 'installed' && field.type !== 'file' && field.value !== field.default;
  const title = [
    field.title ?? inWords(field.name),
    !isNeeded(field) && h('span', 'field-note', ' (optional)'),
    isOwn && h('span', 'field-note until-edited', ' (as installed)'),
  ];
  if (layout === 'group') {
    const attributes = { class: 'field', 'aria-describedby': describedBy };
    return h('fieldset', attributes, h('legend', '', title), description, element, message);
  }
  input.id = id;
  input.setAttribute('aria-describedby', describedBy);
  const label = h('label', { for: id }, title);
  if (layout === 'checkbox')
    return h('div', 'field checkbox', element, label, description, message);
  input.ariaRequired = String(isNeeded(field));
  return h('div', 'field', label, description, element, message);
}

export function formField(field: Field, group: FieldGroup, offer: Offer): FormField {
  const control = controls[field.type](field, offer);
  const hint = hintFor(field, offer);
  const message = h(
    'p',
    { id: `${offer.id}-message`, class: 'field-message', 'aria-live': 'polite' },
    hint,
  );
  const element = layOut(field, control, offer.id, message);

  let latest = 0;
  async function validate(): Promise<Reading> {
    const turn = ++latest;
    const reading = await checked(await control.read(), field, group);
    const fault = 'fault' in reading ? reading.fault : undefined;
    if (turn !== latest) return reading;
    element.classList.toggle('invalid', fault !== undefined);
    control.input.ariaInvalid = fault ? 'true' : null;
    if (message.textContent !== (fault ?? hint)) message.textContent = fault ?? hint;
    return reading;
  }

  // If the check cannot be reached, submitting the form says so.
  const recheck = (): void => void validate().catch(() => {});
  let timer: number | undefined;
  element.addEventListener('change', recheck);
  element.addEventListener('input', () => {
    element.querySelector('.until-edited')?.remove();
    window.clearTimeout(timer);
    // Nobody is scolded halfway through a first try, but a fault goes as soon as it is mended.
    if (element.classList.contains('invalid')) timer = window.setTimeout(recheck, 200);
  });

  const name = group.isDependency ? `${group.package}:${field.name}` : field.name;
  return { name, element, focus: () => control.input.focus(), validate };
}
