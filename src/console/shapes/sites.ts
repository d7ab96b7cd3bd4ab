import Type, { type Static } from 'typebox';
import { named, offset, optionalText, text, time } from './common.ts';
import { DeploymentEntry } from './deployments.ts';

export const Sites = named('Sites', {
  sites: Type.Array(named('SiteEntry', { site: text(), latest: Type.Optional(DeploymentEntry) })),
  total: Type.Integer(),
  next: offset,
  patterns: Type.Array(text(), { description: 'The entries of the allow list that end in `*`.' }),
});
export type Sites = Static<typeof Sites>;

export const InstalledPackage = named('InstalledPackage', {
  id: text(),
  version: text(),
  dependencies: Type.Array(text()),
  releases: Type.Array(
    named('Release', { version: text(), deployedAt: time, deployment: optionalText() }),
    { description: 'Newest first. None if MetaPack installed it.' },
  ),
});
export type InstalledPackage = Static<typeof InstalledPackage>;

export const Inventory = named('Inventory', { packages: Type.Array(InstalledPackage) });
export type Inventory = Static<typeof Inventory>;

export const History = named('History', {
  site: text(),
  deployments: Type.Array(DeploymentEntry, { description: 'Newest first.' }),
  needsAttention: optionalText('The deployment that can be continued.'),
});
export type History = Static<typeof History>;
