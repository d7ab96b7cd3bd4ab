import type { Failure } from '../shapes/common.ts';
import { type Content, h } from './dom.ts';

export type Tone = 'good' | 'bad' | 'caution' | 'plain';

export function notice(tone: Tone, title: string, ...content: Content[]): HTMLElement {
  return h('div', `notice ${tone}`, h('p', 'notice-title', title), content);
}

export function placeOf({ file, line }: Pick<Failure, 'file' | 'line'>): string | undefined {
  return file && (line ? `${file}:${line}` : file);
}

export function facts(entries: [name: string, value: Content][]): HTMLElement | undefined {
  const known = entries.filter(([, value]) => value);
  if (known.length === 0) return undefined;
  return h(
    'dl',
    'facts',
    known.map(([name, value]) => [h('dt', '', name), h('dd', '', value)]),
  );
}

function code(text: string | number | undefined): Content {
  return text !== undefined && h('code', '', String(text));
}

/** The translated error, then what the service itself said. */
export function failureNotice(failure: Failure): HTMLElement {
  const { message, original, replaced = [] } = failure;
  const technical = facts([
    ['Code', code(failure.code)],
    ['Object', failure.object],
    ...replaced.map((earlier): [string, Content] => [
      'In place of',
      `${earlier.message} (${earlier.code})`,
    ]),
    ['HTTP status', code(original?.status)],
    ['Original code', code(original?.code)],
    ['Type', code(original?.type)],
    ['Correlation id', code(original?.correlationId)],
  ]);
  const place = placeOf(failure);
  return notice(
    'bad',
    message,
    original && h('p', '', 'The service said: ', h('q', '', original.message)),
    place && h('p', '', 'At ', code(place)),
    (original || replaced.length > 0) &&
      h('details', { 'data-key': 'technical' }, h('summary', '', 'Technical details'), technical),
  );
}
