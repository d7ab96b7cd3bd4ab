import Type, { type Static } from 'typebox';
import {
  Failure,
  named,
  Operation,
  optionalText,
  place,
  siteUrl,
  Status,
  text,
  time,
} from './common.ts';
import { Value } from './packages.ts';

const Action = Type.Enum(['create', 'update', 'remove']);

export const Change = named('Change', {
  action: Action,
  kind: text(),
  key: text(),
  package: optionalText(),
  irreversible: Type.Optional(Type.Boolean()),
  details: Type.Array(Type.Object({ sign: Type.Enum(['+', '-', '!']), text: text() }), {
    description: 'In a plan, the old and the new value of each property.',
  }),
});
export type Change = Static<typeof Change>;

export const Kept = named('Kept', { kind: text(), key: text(), reason: text() });
export type Kept = Static<typeof Kept>;

const outcome = {
  changes: Type.Array(Change),
  kept: Type.Array(Kept),
  skipped: Type.Array(Type.Object({ what: text(), ...place })),
  diagnostics: Type.Array(
    named('Diagnostic', {
      severity: Type.Enum(['error', 'warning']),
      code: text(),
      message: text(),
      ...place,
    }),
  ),
  packages: Type.Array(named('Move', { id: text(), from: optionalText(), to: optionalText() })),
  error: Type.Optional(Failure),
};

const Outcome = Type.Object(outcome);
export type Outcome = Static<typeof Outcome>;

export const intent = {
  operation: Operation,
  site: siteUrl,
  package: text(),
  version: optionalText('To deploy, or to roll back to. The previous release by default.'),
  environment: optionalText('Start from its values, not from those that are installed.'),
  parameters: Type.Optional(
    Type.Object(
      {},
      {
        additionalProperties: Type.Union([...Value.anyOf, Type.Null()]),
        description:
          "What differs from the form's values. A file is base64; null drops an installed value.",
      },
    ),
  ),
  skipUnsupported: Type.Optional(Type.Boolean()),
  withDependencies: Type.Optional(Type.Boolean()),
};

const Intent = Type.Object(intent);
export type Intent = Static<typeof Intent>;

export const Plan = named('Plan', {
  ...outcome,
  waiting: Type.Integer({ description: 'How many deployments to the site are not over yet.' }),
  ticket: optionalText('Confirms this plan, once. Absent if it has an error.'),
});
export type Plan = Static<typeof Plan>;

const heading = {
  id: text(),
  status: Status,
  operation: Operation,
  package: text(),
  version: optionalText(),
  requestedBy: optionalText('Who confirmed it in the console.'),
  createdAt: time,
  updatedAt: time,
};

export const DeploymentEntry = named('DeploymentEntry', heading);
export type DeploymentEntry = Static<typeof DeploymentEntry>;

export const Deployment = named('Deployment', {
  ...heading,
  site: text(),
  rollout: optionalText('The rollout that it is part of.'),
  progress: Type.Array(text()),
  ...outcome,
  undone: Type.Array(named('Undone', { action: Type.Optional(Action), kind: text(), key: text() })),
  remaining: Type.Array(Kept, { description: 'What could not be undone.' }),
  canContinue: Type.Boolean(),
});
export type Deployment = Static<typeof Deployment>;
