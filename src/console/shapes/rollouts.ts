import Type, { type Static } from 'typebox';
import {
  failure,
  Failure,
  named,
  offset,
  Operation,
  optionalText,
  Status,
  statuses,
  text,
  time,
} from './common.ts';

const count = Type.Integer();

const summary = {
  id: text(),
  status: Status,
  operation: Operation,
  package: text(),
  version: optionalText(),
  headline: text(),
  policy: named('RolloutPolicy', {
    canary: count,
    waveSize: count,
    concurrency: count,
    maxFailures: count,
    rollBack: Type.Boolean(),
  }),
  counts: named('RolloutCounts', {
    total: count,
    notStarted: count,
    running: count,
    succeeded: count,
    failed: count,
    skipped: count,
    takenBack: count,
    needAttention: count,
  }),
  stoppedBy: Type.Optional(Type.Enum(['canary', 'threshold', 'request'])),
  error: Type.Optional(named('SiteFailure', { ...failure, site: text() })),
  createdAt: time,
  updatedAt: time,
};

export const RolloutEntry = named('RolloutEntry', summary);
export type RolloutEntry = Static<typeof RolloutEntry>;

export const Rollouts = named('Rollouts', { rollouts: Type.Array(RolloutEntry) });
export type Rollouts = Static<typeof Rollouts>;

export const RolloutSite = named('RolloutSite', {
  site: text(),
  wave: Type.Integer({ description: 'The canary is wave 0.' }),
  status: Type.Enum([...statuses, 'not-started', 'skipped', 'taking-back', 'taken-back']),
  deploymentId: optionalText(),
  rollbackId: optionalText(),
  changeCount: count,
  error: Type.Optional(Failure),
});
export type RolloutSite = Static<typeof RolloutSite>;

export const Rollout = named('Rollout', {
  ...summary,
  sites: Type.Array(RolloutSite),
  next: offset,
});
export type Rollout = Static<typeof Rollout>;
