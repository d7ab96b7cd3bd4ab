import { fallback } from '../errors/catalogue.ts';
import { type Failure, Fault } from '../errors/fault.ts';
import { hresults, parseCode, parseHresult } from '../errors/hresult.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { rowFor } from '../errors/translate.ts';
import { type ErrorEntry, errorSetName, type ErrorSets } from '../model/procedure/procedure.ts';
import { parseBoolean } from '../model/spelling.ts';
import { show } from '../model/wording.ts';
import type { Settings } from './outside.ts';

/** Which entry to look for, and where. */
export interface Lookup {
  context: string;
  /** Given to look up this code, instead of that of the error in flight. */
  code?: string;
  locId?: string;
  errorSet?: string;
  mustHandleError?: boolean;
}

/** The context of the built-in catalogue, which lies beneath every lookup file. */
const sharePoint = 'sharepoint';

/** A new error in place of one in flight. It keeps the place and the original of the old one. */
export function replace(old: Failure | undefined, code: string, message: string): Failure {
  if (!old) return { code, message };
  const replaced = { code: old.code, message: old.message };
  return {
    ...old,
    code,
    message,
    original: old.original ?? replaced,
    replaced: [replaced, ...(old.replaced ?? [])],
  };
}

/** MPF's rule: raising the code that is in flight changes nothing. */
export function setError(old: Failure | undefined, code: string, message: string): Failure {
  return old?.code === code ? old : replace(old, code, message);
}

/** Until it is replaced, an error also goes by SharePoint's number and by its HTTP status. */
function codesOf({ code, original, replaced }: Failure): string[] {
  if (!original || replaced) return [code];
  const status = original.status && `http-${original.status}`;
  return [parseCode(original.code ?? ''), status, code].filter((each) => typeof each === 'string');
}

/** The first context that has an entry wins, and in it the most exact code. */
function findEntry(
  entries: ErrorEntry[],
  contexts: string[],
  codes: string[],
): ErrorEntry | undefined {
  const keys = [...contexts, '*'].flatMap((context) => codes.map((code) => ({ context, code })));
  return keys
    .map((key) => entries.find(({ context, code }) => context === key.context && code === key.code))
    .find(Boolean);
}

/** `list Lists/Projects`, then `list`, then `sharepoint`. */
function contextsOf({ object = '' }: Failure): string[] {
  const words = object.split(' ');
  return [
    ...words.map((_, dropped) => words.slice(0, words.length - dropped).join(' ')),
    sharePoint,
  ];
}

function applyEntry(old: Failure | undefined, { code, errorCode, message }: ErrorEntry): Failure {
  if (errorCode === undefined) return replace(old, old?.code ?? code, message);
  return setError(old, errorCode, message);
}

/** Whether the deployment raised it, in the words of the built-in catalogue. */
function isFromSite({ code, original, replaced }: Failure): boolean {
  return original !== undefined && !replaced && !parseHresult(code);
}

function builtInEntry(code: string): ErrorEntry | undefined {
  const row = rowFor(new Fault({ code: String(Number(code) | 0), message: '' }));
  if (!parseHresult(code) || !row.when.numbers) return undefined;
  return { context: sharePoint, code, message: `${row.happened} ${row.remedy}` };
}

function hostMustHandle({ SITEWRIGHT_MUST_HANDLE_ERROR: setting }: Settings): boolean | undefined {
  if (!setting) return undefined;
  const value = parseBoolean(setting);
  if (value !== undefined) return value;
  const message = `Invalid SITEWRIGHT_MUST_HANDLE_ERROR: found ${show(setting)}, expected 0 or 1.`;
  throw new SitewrightError('bad-setting', message);
}

/** The error that a translation raises. Translating never handles an error. */
export function translateError(
  old: Failure | undefined,
  lookup: Lookup,
  sets: ErrorSets,
  settings: Settings,
): Failure {
  const { context, code, locId, errorSet } = lookup;
  const codes = code === undefined ? old && codesOf(old) : [code];
  if (!codes) return { code: hresults.failed, message: 'There is no error to translate.' };

  const name = errorSetName(locId, errorSet);
  const entries = Object.hasOwn(sets, name) ? sets[name] : undefined;
  const fromSite = code === undefined && old && isFromSite(old) ? old : undefined;
  const contexts = fromSite ? [context, ...contextsOf(fromSite)] : [context];
  const entry =
    findEntry(entries ?? [], contexts, codes) ??
    (context === sharePoint && !fromSite ? codes.map(builtInEntry).find(Boolean) : undefined);
  if (entry) return applyEntry(old, entry);

  const hasBuiltIn = (fromSite || context === sharePoint) && name === errorSetName();
  if (!entries && !hasBuiltIn) {
    return replace(old, hresults.failed, `The errors folder has no lookup file ${show(name)}.`);
  }
  if (fromSite && fromSite.code !== fallback.code) return fromSite;

  const wanted = `${context}|${code ?? old?.code}`;
  const missing = `The lookup file ${show(name)} has no entry for ${show(wanted)}.`;
  if (hostMustHandle(settings) ?? lookup.mustHandleError) {
    return replace(old, hresults.failed, `Unspecified error. ${missing}`);
  }
  return code === undefined && old ? old : setError(old, code ?? hresults.failed, missing);
}

/** A deployment's failure in the words of its package, if the usual lookup file has some for it. */
export function overlay(failure: Failure, sets: ErrorSets = {}): Failure {
  if (failure.replaced) return failure;
  const contexts = parseHresult(failure.code) ? [] : contextsOf(failure);
  const entry = findEntry(sets[errorSetName()] ?? [], contexts, codesOf(failure));
  return entry ? applyEntry(failure, entry) : failure;
}
