import { show, suggestOrList } from '../wording.ts';
import type { StepKind } from './steps.ts';

/** What an expression can read at the place where it stands. */
export interface Visible {
  parameters: string[];
  /** The kinds of the steps that have an id and come earlier. */
  steps: Map<string, StepKind>;
  inCatch: boolean;
  /** Set in the rollback of a call. */
  hasReply: boolean;
}

const replyMembers = ['status', 'headers', 'cookies', 'body', 'json'];

const members: Record<string, string[]> = {
  deployment: ['id', 'site', 'package', 'version', 'repeat'],
  error: ['code', 'message', 'object', 'original'],
  reply: replyMembers,
};

const stepMembers: Partial<Record<StepKind, string[]>> = {
  http: replyMembers,
  soap: replyMembers,
  request: ['data'],
  queue: ['queueId'],
};

/** Expressions ignore case, as those of workflows do. */
function unknown(what: string, name: string | undefined, known: string[]): string | undefined {
  if (name === undefined || name === '*') return undefined;
  if (known.some((each) => each.toLowerCase() === name.toLowerCase())) return undefined;
  return `There is no ${what} ${show(name)}.${suggestOrList(name, known)}`;
}

/** Why a reference such as `steps.ticket.json` can never have a value. */
export function referenceFault(reference: string[], visible: Visible): string | undefined {
  const [context = '', name, member] = reference;
  if (context === 'error' && !visible.inCatch) return '"error" has a value only inside a catch.';
  if (context === 'reply' && !visible.hasReply) {
    return '"reply" has a value only in the rollback of an http or soap step.';
  }
  if (context === 'parameters') return unknown('parameter', name, visible.parameters);
  if (context !== 'steps') return unknown(`${context} property`, name, members[context] ?? []);

  const kind = visible.steps.get(name?.toLowerCase() ?? '');
  if (!kind) return unknown('earlier step with the id', name, [...visible.steps.keys()]);
  return unknown(`${kind} step property`, member, ['outcome', ...(stepMembers[kind] ?? [])]);
}
