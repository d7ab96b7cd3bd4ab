import { holdsExpression, sketch } from '../expression.ts';
import { capitalise, show } from '../wording.ts';
import { type Catalogue, catalogueOf, keyOf } from './catalogue.ts';
import {
  declared,
  type Entry,
  type Finding,
  finding,
  type Findings,
  labelOf,
  placeOf,
  type Survey,
  textOf,
} from './survey.ts';

/** Pairs each entry with the first of its kind, under the same parent, that has the same key. */
function* repeats(
  catalogue: Catalogue,
  entries: Entry[],
  key: (entry: Entry) => string | undefined,
): Iterable<[again: Entry, first: Entry]> {
  const firsts = new Map<string, Entry>();
  for (const entry of entries) {
    const own = key(entry);
    if (own === undefined) continue;
    const full = `${catalogue.scopeOf(entry)}\n${entry.kind.name}\n${own}`;
    const first = firsts.get(full);
    if (first) yield [entry, first];
    else firsts.set(full, entry);
  }
}

function clash(again: Entry, first: Entry, property: string, value?: string): Finding {
  const shown = show(value ?? sketch(again.node.definition[property]));
  const message = `${capitalise(labelOf(again))} has the same ${property}, ${shown}, as ${labelOf(first)} at ${placeOf(first, property)}. Each needs its own.`;
  return finding(again, property, message);
}

function nameOf(entry: Entry): string | undefined {
  return keyOf(entry, entry.kind.namedBy);
}

export function* duplicateIds(surveyed: Survey): Findings {
  const catalogue = catalogueOf(surveyed);
  const entries = surveyed.entries.filter(({ node }) => !node.host);
  for (const [again, first] of repeats(catalogue, entries, (entry) => keyOf(entry, 'id'))) {
    // With the same name too, it is one object declared twice, which `duplicateNames` reports.
    if (nameOf(again) !== nameOf(first)) yield clash(again, first, 'id');
  }
  // A list's field with the id of a site field is a copy of it, and so must have its name.
  for (const entry of declared(surveyed, 'field').filter(({ parent }) => parent)) {
    const id = textOf(entry, 'id');
    const siteField = id === undefined ? undefined : catalogue.find('field', id);
    if (siteField && nameOf(siteField) !== nameOf(entry)) yield clash(entry, siteField, 'id');
  }
}

function differ(a: Entry, b: Entry, property: string): boolean {
  const [ofA, ofB] = [keyOf(a, property), keyOf(b, property)];
  return ofA !== undefined && ofB !== undefined && ofA !== ofB;
}

/** Views with different files may share a title, and a link's id outranks its name. */
const toldApartBy: Record<string, string> = { view: 'url', fieldLink: 'id', listFieldLink: 'id' };

export function* duplicateNames(surveyed: Survey): Findings {
  const catalogue = catalogueOf(surveyed);
  const entries = surveyed.entries.filter(({ node }) => !node.host);
  const identity = (entry: Entry): string | undefined => {
    const { kind, node, faults } = entry;
    if (kind.single) return '';
    if (kind.identity) {
      const isSettled = faults.length === 0 && !holdsExpression(node.definition[kind.namedBy]);
      return isSettled ? kind.identity(node.definition)?.toLowerCase() : undefined;
    }
    const bound = entry.kind.name === 'contentTypeBinding' && textOf(entry, 'name');
    return (bound && catalogue.resolveContentType(bound)) || nameOf(entry);
  };
  for (const [again, first] of repeats(catalogue, entries, identity)) {
    const other = toldApartBy[again.kind.name];
    if (other && differ(again, first, other)) continue;
    const message = `${capitalise(labelOf(again))} is declared twice: it is also at ${placeOf(first, first.kind.namedBy)}.${again.parent ? '' : hostHint(again)}`;
    yield finding(again, again.kind.namedBy, message);
  }

  const views = declared(surveyed, 'view');
  for (const [again, first] of repeats(catalogue, views, (entry) => keyOf(entry, 'url'))) {
    if (nameOf(again) !== nameOf(first)) yield clash(again, first, 'url');
  }
  const lists = declared(surveyed, 'list');
  for (const [again, first] of repeats(catalogue, lists, (it) => listTitle(it)?.toLowerCase())) {
    if (nameOf(again) !== nameOf(first)) yield clash(again, first, 'title', listTitle(again));
  }
}

function hostHint({ node }: Entry): string {
  return node.children.length > 0 ? ' To add to it here, mark this one "host: true".' : '';
}

function listTitle(entry: Entry): string | undefined {
  return sketch(entry.node.definition.title) || textOf(entry, 'url')?.split('/').at(-1);
}
