import type { Change, Kept, Outcome } from '../shapes/deployments.ts';
import { type Content, h } from './dom.ts';
import { failureNotice, notice, placeOf } from './notices.ts';
import { capitalised, inWords } from './words.ts';

/** A longer group starts folded, unless it is one that must not be overlooked. */
const longGroup = 30;

type Look = Change['action'] | 'kept' | 'remaining' | 'undone';

export function objectLine(
  { kind, key }: { kind: string; key: string },
  ...more: Content[]
): HTMLElement {
  return h(
    'li',
    'object',
    h('span', 'object-kind', inWords(kind)),
    h('div', '', h('span', 'object-key', key), more),
  );
}

export function group(look: Look, title: string, lines: HTMLElement[], note?: string): Content {
  if (lines.length === 0) return undefined;
  const open = lines.length <= longGroup || !['create', 'update', 'undone'].includes(look);
  return h(
    'details',
    { class: `card group ${look}`, open, 'data-key': title },
    h(
      'summary',
      { 'data-key': title },
      h('h2', '', title),
      h('span', 'count', String(lines.length)),
      note && h('span', 'quiet', note),
    ),
    h('ul', '', lines),
  );
}

export function reasoned(kept: Kept): HTMLElement {
  return objectLine(kept, h('p', 'quiet', capitalised(kept.reason)));
}

function changeLine(change: Change): HTMLElement {
  const details = change.details.map(({ sign, text }) => h(sign === '-' ? 'del' : 'ins', '', text));
  return objectLine(
    change,
    change.package && h('span', 'tag', change.package),
    change.irreversible && h('span', 'tag alarming', 'Cannot be undone'),
    change.action === 'update' && details.length > 0 && h('div', 'diff', details),
  );
}

/** What is removed and what is kept come first, since those are what a reviewer looks for. */
export function changeGroups({ changes, kept }: Outcome, tense: 'planned' | 'done'): Content {
  const of = (action: Change['action'], planned: string, done: string): Content => {
    const found = changes.filter((change) => change.action === action);
    const sorted = found.toSorted(
      (a, b) => Number(b.irreversible ?? 0) - Number(a.irreversible ?? 0),
    );
    return group(action, tense === 'planned' ? planned : done, sorted.map(changeLine));
  };
  return [
    of('remove', 'To remove', 'Removed'),
    group(
      'kept',
      tense === 'planned' ? 'To keep' : 'Kept',
      kept.map(reasoned),
      'Left as it is, so that nothing is lost',
    ),
    of('update', 'To change', 'Changed'),
    of('create', 'To create', 'Created'),
  ];
}

function located(message: string, source: { file?: string; line?: number }): HTMLElement {
  const place = placeOf(source);
  return h('li', '', message, place && [' ', h('code', '', place)]);
}

/** The error, the warnings, and what was left out. */
export function findings({ error, diagnostics, skipped }: Outcome): Content {
  const list = (severity: string): HTMLElement[] =>
    diagnostics
      .filter((each) => each.severity === severity)
      .map((each) => located(each.message, each));
  const [errors, warnings] = [list('error'), list('warning')];
  return [
    errors.length > 1
      ? notice('bad', 'Errors', h('ul', '', errors))
      : error && failureNotice(error),
    warnings.length > 0 && notice('caution', 'Warnings', h('ul', '', warnings)),
    skipped.length > 0 &&
      notice(
        'caution',
        'Left out, as Sitewright cannot deploy it',
        h(
          'ul',
          '',
          skipped.map((each) => located(each.what, each)),
        ),
      ),
  ];
}
