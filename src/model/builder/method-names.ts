import type { Kind } from '../kind.ts';
import { capitalise } from '../wording.ts';

/** The builder's methods for a kind. `types.ts` derives the same names. */
export function methodNames({ name }: Kind): Record<'one' | 'many' | 'host', string> {
  const noun = capitalise(name);
  return { one: `add${noun}`, many: `add${noun.replace(/y$/, 'ie')}s`, host: `addHost${noun}` };
}
