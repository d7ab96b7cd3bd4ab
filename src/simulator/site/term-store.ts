// Each site collection has a term store of its own, where a tenant has one for all.
import { outOfRange, ServiceError } from '../errors.ts';
import { sameText } from '../json.ts';
import { now } from './names.ts';
import type { Site } from './state.ts';
import { rootOf } from './webs.ts';

export const termStoreId = '437b86fc-1258-45a9-85ea-87a29156ce3c';
export const defaultLanguage = 1033;

export interface TermGroup {
  id: string;
  name: string;
  description: string;
  created: string;
  kind: 'plain' | 'system' | 'site';
}

/** What sets and terms share. */
export interface TermHolder {
  id: string;
  description: string;
  created: string;
  isAvailable: boolean;
  sortOrder: string | null;
  properties: Record<string, string>;
}

export interface TermSet extends TermHolder {
  groupId: string;
  name: string;
  contact: string;
  isOpen: boolean;
}

export interface Label {
  value: string;
  language: number;
  isDefault: boolean;
}

export interface Term extends TermHolder {
  setId: string;
  /** The set's id, for a term at the top. */
  parentId: string;
  labels: Label[];
  localProperties: Record<string, string>;
  isDeprecated: boolean;
  /** What items know it by. */
  wssId: number;
}

export interface TermStore {
  languages: number[];
  groups: TermGroup[];
  sets: TermSet[];
  /** By id. */
  terms: Record<string, Term>;
  lastWssId: number;
}

declare module './state.ts' {
  interface Site {
    termStore?: TermStore;
  }
}

export function termStoreOf(site: Site): TermStore {
  const root = rootOf(site);
  const system = { id: '96fb6b34-6f2a-4a59-9c0e-1d6f3c2b7a10', name: 'System', description: '' };
  return (root.termStore ??= {
    languages: [defaultLanguage],
    groups: [{ ...system, created: root.created, kind: 'system' }],
    sets: [],
    terms: {},
    lastWssId: 0,
  });
}

export function storeRefusal(message: string): ServiceError {
  const exception = 'Microsoft.SharePoint.Taxonomy.TermStoreOperationException';
  return new ServiceError(500, -1, exception, message);
}

/** Unverified: the wording, and that a quotation mark is refused while an ampersand is widened. */
export function normaliseName(name: string): string {
  if (!name.trim() || name.length > 255 || /[;"<>|\t]/.test(name)) {
    const message = `The value '${name}' is invalid. It probably contains invalid characters or is too long.\r\nParameter name: name`;
    throw new ServiceError(400, -2147024809, 'System.ArgumentException', message);
  }
  return name.trim().replace(/\s+/g, ' ').replaceAll('&', '\uFF06');
}

export function checkLanguage(store: TermStore, language: number): void {
  if (!store.languages.includes(language)) throw outOfRange('lcid');
}

/** An id in use is reported as if the database were out of order. */
export function checkFreeId({ groups, sets, terms }: TermStore, id: string): void {
  if (!terms[id] && ![...groups, ...sets].some((one) => one.id === id)) return;
  throw storeRefusal(
    'Failed to read from or write to database. Refresh and try again. If the problem persists, please contact the administrator.',
  );
}

export function groupName(store: TermStore, wanted: string, self?: TermGroup): string {
  const name = normaliseName(wanted);
  if (store.groups.some((one) => one !== self && sameText(one.name, name))) {
    throw storeRefusal('Group names must be unique.');
  }
  return name;
}

export function setName(store: TermStore, groupId: string, wanted: string, self?: TermSet): string {
  const name = normaliseName(wanted);
  if (store.sets.some((one) => one !== self && one.groupId === groupId && sameText(one.name, name)))
    throw storeRefusal('A term set already exists with the name specified.');
  return name;
}

export function nameOf({ labels }: Term): string {
  const defaults = labels.filter(({ isDefault }) => isDefault);
  return (
    (defaults.find(({ language }) => language === defaultLanguage) ?? defaults[0])?.value ?? ''
  );
}

export function termsUnder(store: TermStore, parentId: string): Term[] {
  return Object.values(store.terms).filter((term) => term.parentId === parentId);
}

export function termName(store: TermStore, parentId: string, wanted: string, self?: Term): string {
  const name = normaliseName(wanted);
  if (termsUnder(store, parentId).some((one) => one !== self && sameText(nameOf(one), name))) {
    throw storeRefusal('There is already a term with the same default label and parent term.');
  }
  return name;
}

/** From the top of the set down to the term itself. */
export function lineOf(store: TermStore, term: Term): Term[] {
  const parent = store.terms[term.parentId];
  return [...(parent ? lineOf(store, parent) : []), term];
}

export function descendantsOf(store: TermStore, id: string): Term[] {
  return Object.values(store.terms).filter(
    (term) => term.setId === id || lineOf(store, term).some(({ parentId }) => parentId === id),
  );
}

export function newHolder(store: TermStore, id: string): TermHolder {
  checkFreeId(store, id);
  const blank = { description: '', isAvailable: true, sortOrder: null };
  return { ...blank, id, created: now(), properties: {} };
}

/** Items keep the ids of deleted terms. */
export function deleteTermsUnder(store: TermStore, id: string): void {
  for (const term of descendantsOf(store, id)) delete store.terms[term.id];
}
