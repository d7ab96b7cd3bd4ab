import Type from 'typebox';
import { closed, mapOf } from '../kind.ts';
import type { Step } from './steps.ts';

/** One line of a lookup file. Codes are spelled as `parseCode` gives them. */
export interface ErrorEntry {
  context: string;
  code: string;
  message: string;
  /** The code stays what it was when this is left out. */
  errorCode?: string;
}

/** Lookup files, by the name that `errorSetName` gives. */
export type ErrorSets = Record<string, ErrorEntry[]>;

/** What a solution holds beside its models. Each part is absent when there is none of it. */
export interface Procedure {
  steps?: Step[];
  /** The text of each MPF request that a step names, by its path. */
  requests?: Record<string, string>;
  errors?: ErrorSets;
}

/** `1033/default_errors`. MPF ran on Windows, so neither case nor the kind of slash counts. */
export function errorSetName(locId = '1033', errorSet = 'default_errors'): string {
  const path = errorSet.replaceAll('\\', '/').replace(/\.(xml|ya?ml)$/i, '');
  return `${locId}/${path}`.normalize('NFC').toLowerCase();
}

const entry = Type.Object(
  {
    context: Type.String(),
    code: Type.String(),
    message: Type.String(),
    errorCode: Type.Optional(Type.String()),
  },
  closed,
);

const source = Type.Object(
  { file: Type.String(), line: Type.Integer(), column: Type.Integer() },
  closed,
);

const steps = Type.Optional(Type.Array(Type.Ref('#/definitions/step')));

const step = Type.Object({
  definition: Type.Object({ try: steps, catch: steps, queue: steps }),
  source,
  sources: Type.Optional(mapOf(source, 'The places of properties.')),
});

/** The layout alone. What each step says is left to `checkSteps`, which knows its lines. */
export const procedureShape = Type.Object(
  {
    steps,
    requests: Type.Optional(mapOf(Type.String(), 'MPF requests.')),
    errors: Type.Optional(mapOf(Type.Array(entry), 'Lookup files.')),
  },
  { definitions: { step } },
);
