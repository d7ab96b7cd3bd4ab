// Unverified: no reply has been recorded. It follows what PnP Framework and PnPjs send and read.
import { EntityType } from '../entity.ts';
import { badArgument, fileNotFound } from '../errors.ts';
import { computed } from '../properties.ts';
import { type App, appsOf } from '../site/apps.ts';
import type { Site } from '../site/state.ts';
import { snapshotParts } from '../snapshot-parts.ts';
import { web } from './web.ts';

interface AppTarget {
  site: Site;
  app: App;
}

const versionOn = ({ site, app }: AppTarget): string => site.installedApps?.[app.id] ?? '';

function setVersion({ site, app }: AppTarget, version: string): void {
  const { [app.id]: _earlier, ...others } = site.installedApps ?? {};
  site.installedApps = version ? { ...others, [app.id]: version } : others;
  for (const id of app.features ?? []) site.features = { ...site.features, [id]: version !== '' };
}

function changing(mustBeInstalled: boolean, version: (app: App) => string) {
  return {
    run(target: AppTarget): void {
      if ((versionOn(target) !== '') !== mustBeInstalled) {
        throw badArgument(`The app is ${mustBeInstalled ? 'not' : 'already'} installed here.`);
      }
      setVersion(target, version(target.app));
    },
  };
}

const app = new EntityType<AppTarget>({
  name: 'Microsoft.SharePoint.Marketplace.CorporateCuratedGallery.CorporateCatalogAppMetadata',
  properties: {
    ID: computed(({ app }) => app.id),
    ProductId: computed(({ app }) => app.productId ?? app.id),
    Title: computed(({ app }) => app.title),
    AppCatalogVersion: computed(({ app }) => app.version),
    InstalledVersion: computed(versionOn),
    CanUpgrade: computed((target) => ![target.app.version, ''].includes(versionOn(target))),
  },
  methods: {
    Install: changing(false, ({ version }) => version),
    Upgrade: changing(true, ({ version }) => version),
    Uninstall: changing(true, () => ''),
  },
});

const availableApps = new EntityType<Site>({
  name: `Collection(${app.name})`,
  collection: {
    of: app,
    key: 'GetById',
    entities: (site) => appsOf(site).map((one) => app.of({ site, app: one })),
  },
  methods: {
    GetById: {
      parameters: ['id'],
      run(site, args) {
        const found = appsOf(site).find(({ id }) => id === args.text('id').toLowerCase());
        if (!found) throw fileNotFound();
        return app.of({ site, app: found });
      },
    },
  },
});

const catalogue = new EntityType<Site>({
  name: 'Microsoft.SharePoint.Marketplace.CorporateCuratedGallery.TenantCorporateCatalogAccessor',
  links: { AvailableApps: (site) => availableApps.of(site) },
});

web.extend({ links: { TenantAppCatalog: (site) => catalogue.of(site) } });

snapshotParts.site.apps = ({ installedApps = {} }) =>
  Object.keys(installedApps).length > 0 ? installedApps : undefined;
