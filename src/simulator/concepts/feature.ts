import { EntityType } from '../entity.ts';
import { badArgument, invalidOperation, ServiceError } from '../errors.ts';
import { computed } from '../properties.ts';
import { webUrl } from '../site/names.ts';
import type { Site } from '../site/state.ts';
import { rootOf } from '../site/webs.ts';
import { snapshotParts } from '../snapshot-parts.ts';
import { site as siteCollection, web } from './web.ts';

declare module '../site/state.ts' {
  interface Site {
    /** By id, whether it is active. The root web also holds those of the site collection. */
    features?: Record<string, boolean>;
  }
}

type FeatureScope = 'site' | 'web';

/** A few of those that SharePoint has. Activating one provisions nothing here. */
const installed: Record<string, [name: string, scope: FeatureScope, activeAtFirst?: true]> = {
  '00bfea71-de22-43b2-a848-c05709900100': ['CustomList', 'web', true],
  '00bfea71-e717-4e80-aa17-d0c71b360101': ['DocumentLibrary', 'web', true],
  '00bfea71-4ea5-48d4-a4ad-7ea5c011abe5': ['TeamCollab', 'web', true],
  'b6917cb1-93a0-4b97-a84d-7cf49975d4ec': ['SitePages', 'web', true],
  'a7a2793e-67cd-4dc1-9fd0-43f61581207a': ['FollowingContent', 'web', true],
  'fa6a1bcc-fb4b-446b-8460-f4de5f7411d5': ['SharePointViewers', 'web'],
  '87294c72-f260-42f3-a41b-981a2ffce37a': ['MDSFeature', 'web'],
  '7201d6a4-a5d3-49a1-8c19-19c4bac6e668': ['MetaDataNav', 'web'],
  '7ad5272a-2694-4349-953e-ea5ef290e97c': ['DocumentRouting', 'web'],
  '3bae86a2-776d-499d-9db8-fa4cdc7884f8': ['DocumentSet', 'site'],
  'b50e3104-6812-424f-a011-cc90e6327318': ['DocId', 'site'],
  'da2e115b-07e4-49d9-bb2c-35e93bb9fca9': ['InPlaceRecords', 'site'],
  '8a4b8de2-6fd8-41e9-923c-c7c3c00f8295': ['OpenInClient', 'site'],
};

interface Features {
  site: Site;
  scope: FeatureScope;
}

export function activeFeatures({ site, scope }: Features): string[] {
  const { features } = scope === 'site' ? rootOf(site) : site;
  return Object.entries(installed)
    .filter(([id, [, own, atFirst]]) => own === scope && (features?.[id] ?? atFirst))
    .map(([id]) => id);
}

const feature = new EntityType<string>({
  name: 'SP.Feature',
  properties: { DefinitionId: computed((id) => id, 'Guid') },
});

const features = new EntityType<Features>({
  name: 'Collection(SP.Feature)',
  collection: {
    of: feature,
    key: 'GetById',
    entities: (target) => activeFeatures(target).map((id) => feature.of(id)),
  },
  methods: {
    GetById: {
      parameters: ['featureId'],
      run(target, args) {
        const id = args.guid('featureId');
        return activeFeatures(target).includes(id) ? feature.of(id) : null;
      },
    },
    Add: {
      parameters: ['featureId', 'force', 'featdefScope'],
      run(target, args, context) {
        const id = args.guid('featureId');
        const [name, scope] = installed[id] ?? [];
        if (scope !== target.scope) {
          // Unverified: the wording.
          throw badArgument(
            `Feature with Id '${id}' is not installed in this farm, and cannot be added to this scope.`,
          );
        }
        if (activeFeatures(target).includes(id) && !args.flag('force')) {
          const message = `Feature '${name}' (ID: ${id}) is already activated at scope '${webUrl(context)}'.`;
          throw new ServiceError(500, -1, 'System.Data.DuplicateNameException', message);
        }
        target.site.features = { ...target.site.features, [id]: true };
        return feature.of(id);
      },
    },
    Remove: {
      parameters: ['featureId', 'force'],
      run(target, args) {
        const id = args.guid('featureId');
        if (!activeFeatures(target).includes(id)) {
          throw invalidOperation(`Feature '${id}' is not activated at this scope.`);
        }
        target.site.features = { ...target.site.features, [id]: false };
      },
    },
  },
});

web.extend({ links: { Features: (site) => features.of({ site, scope: 'web' }) } });
siteCollection.extend({ links: { Features: (site) => features.of({ site, scope: 'site' }) } });

snapshotParts.site.features = (site) =>
  (site === rootOf(site) ? (['site', 'web'] as const) : (['web'] as const))
    .flatMap((scope) => activeFeatures({ site, scope }))
    .map((id) => installed[id]?.[0] ?? id);
