import type { Values } from '../../engine/resource.ts';
import type { PermissionLevelDefinition } from '../../model/kinds/security.ts';
import { clash, type Describer } from '../describer.ts';
import { grantsAsDependants } from '../security/grant-uses.ts';
import { isAutomatic, type LevelAddress, levelNamed, levelSubject } from '../security/levels.ts';
import { inBitOrder, maskOf, permissionsIn } from '../security/masks.ts';
import type { SiteResource } from '../site.ts';
import { asTexts, pick, sameName, sameText, stated } from '../values.ts';
import { del, patch, post, typed } from '../wire/rest.ts';

const fullControl = 5;

export const describePermissionLevel: Describer = async (node, _parent, scope) => {
  const { name, description, order, permissions } = node.definition as PermissionLevelDefinition;
  const live = await levelNamed(name, scope.site);
  if (live && !node.host && (isAutomatic(live) || live.RoleTypeKind === fullControl)) {
    clash(`SharePoint does not let the level ${live.Name} be changed.`, node, 'name', scope);
  }
  const values = stated({
    Description: description,
    Order: order,
    permissions: permissions && inBitOrder(permissions),
  });
  return { target: { ...levelSubject(live?.Name ?? name), values } };
};

function bodyOf(values: Values): Values {
  const BasePermissions = values.permissions ? maskOf(asTexts(values.permissions)) : undefined;
  return { ...pick(values, ['Description', 'Order']), ...stated({ BasePermissions }) };
}

export const permissionLevel: SiteResource<LevelAddress> = {
  kind: 'permissionLevel',
  label: 'permission level',
  inherited: true,

  async read({ level }, site): Promise<Values | undefined> {
    const live = await levelNamed(level, site);
    if (!live) return undefined;
    const { Description, Order, BasePermissions } = live;
    return { Description, Order, permissions: permissionsIn(BasePermissions) };
  },

  async create({ level }, values, site) {
    const body = { Name: level, ...bodyOf({ permissions: [], ...values }) };
    await site.wire.send(post('web/roledefinitions', typed('SP.RoleDefinition', body)));
  },

  async update({ level }, values, site) {
    const live = await levelNamed(level, site);
    if (!live) return;
    const path = `web/roledefinitions(${live.Id})`;
    await site.wire.send(patch(path, 'SP.RoleDefinition', bodyOf(values)));
  },

  async remove({ level }, site) {
    const live = await levelNamed(level, site);
    if (live) await site.wire.send(del(`web/roledefinitions(${live.Id})`));
  },

  same: (_property, a, b) => sameText(a, b),

  dependants: ({ level }, site) =>
    grantsAsDependants((grant) => sameName(grant.level, level), site),
};
