import type { Field, Value } from '../../shapes/packages.ts';

/** Undefined leaves the value that the form started from, and null unsets it. */
export type Reading = { value: Value | null | undefined } | { fault: string };

export interface Control {
  element: HTMLElement;
  /** What takes the focus, and is marked as invalid. */
  input: HTMLElement;
  /** A group is named by a legend, and a checkbox stands before its label. */
  layout?: 'group' | 'checkbox';
  read(): Reading | Promise<Reading>;
}

export interface Offer {
  /** Unique in the page. */
  id: string;
  secrets: string[];
  largestFileBytes: number;
}

export function isNeeded({ required, hasFallback }: Field): boolean {
  return required || hasFallback;
}

/** What it means that a control was left empty. */
export function whenEmpty(field: Field, fault: string): Reading {
  return isNeeded(field) ? { fault } : { value: null };
}
