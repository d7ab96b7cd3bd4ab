// Unverified: all but the names, which are those of $metadata. The tenant is taken to have IRM.
import { EntityType } from '../entity.ts';
import { outOfRange } from '../errors.ts';
import type { Values } from '../json.ts';
import { settings } from '../properties.ts';
import type { ListScope } from '../site/state.ts';
import { snapshotParts } from '../snapshot-parts.ts';
import { list, scopeUri } from './list.ts';

declare module '../site/state.ts' {
  interface List {
    rightsPolicy?: Values;
  }
}

const endDate = 'DocumentLibraryProtectionExpireDate';

const defaults: Values = {
  AllowPrint: false,
  AllowScript: false,
  AllowWriteCopy: false,
  DisableDocumentBrowserView: false,
  DocumentAccessExpireDays: 90,
  [endDate]: '2000-01-01T00:00:00Z',
  EnableDocumentAccessExpire: false,
  EnableDocumentBrowserPublishingView: false,
  EnableGroupProtection: false,
  EnableLicenseCacheExpire: false,
  GroupName: '',
  LicenseCacheExpireDays: 30,
  PolicyDescription: '',
  PolicyTitle: '',
  TemplateId: '',
};

const stored = (scope: ListScope): Values => ({ ...defaults, ...scope.list.rightsPolicy });

const policy = new EntityType<ListScope>({
  name: 'SP.InformationRightsManagementSettings',
  uri: (scope) => `${scopeUri(scope)}/InformationRightsManagementSettings`,
  properties: {
    ...settings(defaults, stored),
    [endDate]: { type: 'DateTime', writable: true, get: (scope) => stored(scope)[endDate] ?? null },
  },
  update(scope, changes) {
    for (const name of ['DocumentAccessExpireDays', 'LicenseCacheExpireDays']) {
      if (Number(changes[name]) < 1 || Number(changes[name]) > 365) throw outOfRange(name);
    }
    scope.list.rightsPolicy = { ...scope.list.rightsPolicy, ...changes };
  },
});

list.extend({ links: { InformationRightsManagementSettings: (scope) => policy.of(scope) } });

snapshotParts.list.rightsPolicy = (_, { rightsPolicy = {} }) => {
  const changed = Object.entries(rightsPolicy).filter(([name, value]) => value !== defaults[name]);
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
};
