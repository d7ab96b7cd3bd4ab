import type { Subject } from '../../engine/resource.ts';
import type { Association } from '../../model/kinds/security.ts';
import { associatedTitle, associationLink, principalId } from '../security/principals.ts';
import type { SiteResource } from '../site.ts';
import { asText, sameName } from '../values.ts';

export function associationSubject(
  association: Association,
): Subject<{ association: Association }> {
  const id = `associatedGroup:${association}`;
  return { kind: 'associatedGroup', id, key: association, address: { association } };
}

export const associatedGroup: SiteResource<{ association: Association }> = {
  kind: 'associatedGroup',
  label: 'associated group',
  read: async ({ association }, site) => ({
    group: (await associatedTitle(association, site)) ?? null,
  }),

  async update({ association }, values, site) {
    const id = values.group ? await principalId(asText(values.group), site) : undefined;
    await site.wire.csom((web) => {
      const chosen = id === undefined ? null : web.property('SiteGroups').get('GetById', id);
      web.set(associationLink(association), chosen);
      web.call('Update');
    });
  },

  same: (_property, a, b) => sameName(asText(a), asText(b)),
};
