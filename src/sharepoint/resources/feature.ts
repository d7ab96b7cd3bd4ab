import type { Subject } from '../../engine/resource.ts';
import type { FeatureDefinition } from '../../model/kinds/customisation.ts';
import type { Describer } from '../describer.ts';
import type { SiteResource } from '../site.ts';
import { post } from '../wire/rest.ts';
import { modelledApps } from './app.ts';

interface FeatureAddress {
  scope: 'site' | 'web';
  feature: string;
}

function featureSubject({ id, scope: written }: FeatureDefinition): Subject<FeatureAddress> {
  const scope = written === 'Site' ? 'site' : 'web';
  return {
    kind: 'feature',
    id: `feature:${scope}:${id}`,
    key: id,
    address: { scope, feature: id },
  };
}

export const describeFeature: Describer = async (node, _parent, scope) => {
  const definition = node.definition as FeatureDefinition;
  const subject = featureSubject(definition);
  if (definition.active === false) return { unwanted: [subject] };
  // A web's features often depend on the site collection's, or come with an app.
  const needs = scope.nodes
    .filter(({ kind, definition: other }) => kind === 'feature' && other.scope === 'Site')
    .map((other) => featureSubject(other.definition as FeatureDefinition).id);
  needs.push(...(await modelledApps(scope)));
  return { target: { ...subject, values: {}, needs: definition.scope === 'Site' ? [] : needs } };
};

export const feature: SiteResource<FeatureAddress> = {
  kind: 'feature',
  label: 'feature',

  async read({ scope, feature: id }, site) {
    const path = `${scope}/features?$select=DefinitionId`;
    const active = await site.remember(path, () => site.all<{ DefinitionId: string }>(path));
    return active.some(({ DefinitionId }) => DefinitionId === id) ? {} : undefined;
  },

  update: () => Promise.resolve(),

  async create({ scope, feature: id }, _values, site) {
    await site.wire.send(post(`${scope}/features/add(guid'${id}')`));
  },

  async remove({ scope, feature: id }, site) {
    await site.wire.send(post(`${scope}/features/remove(guid'${id}')`));
  },
};
