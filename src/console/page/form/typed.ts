import type { Field } from '../../shapes/packages.ts';
import { h } from '../dom.ts';
import { type Control, whenEmpty } from './control.ts';

// The controls that are typed into. Lengths and patterns are left to the check, since a browser
// cuts pasted text at `maxlength` without a word.

export function textControl(field: Field): Control {
  const { type, value = '', maxLength = 0 } = field;
  const isLong = type === 'string' && (maxLength > 255 || String(value).includes('\n'));
  const examples: Record<string, string> = {
    guid: '00000000-0000-0000-0000-000000000000',
    url: 'https://',
  };
  const input = isLong
    ? h('textarea', { rows: 4 })
    : h('input', {
        type: type === 'url' ? 'url' : 'text',
        class: type,
        placeholder: examples[type],
      });
  input.spellcheck = type === 'string';
  input.value = String(value);
  const shown = input.value;
  return {
    element: input,
    input,
    read() {
      if (field.value !== undefined && input.value === shown) return { value: undefined };
      if (input.value !== '') return { value: input.value };
      return type === 'string' && field.hasFallback
        ? { value: '' }
        : whenEmpty(field, 'Enter a value.');
    },
  };
}

export function numberControl(field: Field): Control {
  const { type, min, max, value } = field;
  const input = h('input', {
    type: 'number',
    step: type === 'integer' ? 1 : 'any',
    min,
    max,
    value: value?.toString(),
  });
  return {
    element: input,
    input,
    read() {
      if (input.validity.badInput) return { fault: 'Enter a number.' };
      return input.value === ''
        ? whenEmpty(field, 'Enter a number.')
        : { value: Number(input.value) };
    },
  };
}

export function hasTime({ type, value, min, max, default: usual }: Field): boolean {
  return type === 'date' && [value, min, max, usual].some((each) => String(each).includes('T'));
}

/** Times are shown in UTC, which is also what a time without a zone means to a deployment. */
export function dateControl(field: Field): Control {
  const isTimed = hasTime(field);
  function spelled(date: unknown): string | undefined {
    if (typeof date !== 'string') return undefined;
    const moment = new Date(/T[\d:.]+$/.test(date) ? `${date}Z` : date);
    return Number.isNaN(moment.getTime())
      ? undefined
      : moment.toISOString().slice(0, isTimed ? 16 : 10);
  }
  const [value, min, max] = [field.value, field.min, field.max].map(spelled);
  const input = h('input', { type: isTimed ? 'datetime-local' : 'date', value, min, max });
  return {
    element: input,
    input,
    read() {
      if (input.validity.badInput) return { fault: 'Complete the date.' };
      if (input.value === '') return whenEmpty(field, 'Enter a date.');
      if (input.value === value) return { value: undefined };
      return { value: isTimed ? `${input.value}:00Z` : input.value };
    },
  };
}
