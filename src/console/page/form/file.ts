import type { Field } from '../../shapes/packages.ts';
import { h } from '../dom.ts';
import { sizeOf } from '../words.ts';
import { type Control, type Offer, type Reading, whenEmpty } from './control.ts';

function contentOf(file: File): Promise<Reading> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => {
      const url = typeof reader.result === 'string' ? reader.result : '';
      resolve({ value: url.split(';base64,')[1] ?? '' });
    });
    reader.addEventListener('error', () =>
      resolve({ fault: `${file.name} cannot be read. Choose it again.` }),
    );
    reader.readAsDataURL(file);
  });
}

export function fileControl(field: Field, { largestFileBytes }: Offer): Control {
  const input = h('input', { type: 'file' });
  return {
    element: input,
    input,
    read() {
      const file = input.files?.[0];
      if (!file)
        return field.bytes === undefined
          ? whenEmpty(field, 'Choose a file.')
          : { value: undefined };
      if (file.size <= largestFileBytes) return contentOf(file);
      return {
        fault: `${file.name} is larger than the ${sizeOf(largestFileBytes)} that the console takes.`,
      };
    },
  };
}
