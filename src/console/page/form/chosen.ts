import type { Field, Value } from '../../shapes/packages.ts';
import { h } from '../dom.ts';
import { type Control, isNeeded, type Offer, whenEmpty } from './control.ts';

// The controls whose value is picked.

const mostRadioButtons = 4;

function selectControl(
  field: Field,
  options: [label: string, value: Value][],
  fault: string,
): Control {
  const current = options.findIndex(([, value]) => value === field.value);
  const input = h(
    'select',
    '',
    (current < 0 || !isNeeded(field)) &&
      h('option', { value: '' }, isNeeded(field) ? 'Choose…' : 'Not set'),
    options.map(([label], index) =>
      h('option', { value: index, selected: index === current }, label),
    ),
  );
  function read(): ReturnType<Control['read']> {
    const option = input.value === '' ? undefined : options[Number(input.value)];
    return option ? { value: option[1] } : whenEmpty(field, fault);
  }
  return { element: input, input, read };
}

export function booleanControl(field: Field): Control {
  // A checkbox cannot say that it is not set.
  if (!isNeeded(field))
    return selectControl(
      field,
      [
        ['Yes', true],
        ['No', false],
      ],
      '',
    );
  const input = h('input', { type: 'checkbox', checked: field.value === true });
  return { element: input, input, layout: 'checkbox', read: () => ({ value: input.checked }) };
}

export function enumControl(field: Field, { id }: Offer): Control {
  const { choices = [] } = field;
  if (choices.length > mostRadioButtons || !isNeeded(field)) {
    return selectControl(
      field,
      choices.map((choice) => [choice, choice]),
      'Choose one.',
    );
  }
  const radios = choices.map((value) =>
    h('input', { type: 'radio', name: id, value, checked: value === field.value }),
  );
  const element = h(
    'div',
    'choices',
    radios.map((radio) => h('label', 'choice', radio, radio.value)),
  );
  function read(): ReturnType<Control['read']> {
    const chosen = radios.find(({ checked }) => checked);
    return chosen ? { value: chosen.value } : { fault: 'Choose one.' };
  }
  return { element, input: radios[0] ?? element, layout: 'group', read };
}

/** Only names can be picked, so that nobody pastes the secret itself. */
export function secretControl(field: Field, { secrets }: Offer): Control {
  const names = new Set([...secrets, ...(typeof field.value === 'string' ? [field.value] : [])]);
  const options = [...names].map((name): [string, string] => [
    secrets.includes(name) ? name : `${name} (not in the app)`,
    name,
  ]);
  const fault =
    names.size > 0
      ? 'Choose a setting.'
      : 'The function app has no setting that starts with SITEWRIGHT_SECRET_. Add one there first.';
  return selectControl(field, options, fault);
}
