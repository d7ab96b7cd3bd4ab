import type { Area } from '../area.ts';
import { administrator, describeAdministrators } from '../resources/administrator.ts';
import {
  associatedGroup,
  describeGroup,
  group,
  groupIdToken,
  groupMember,
} from '../resources/group.ts';
import { describePermissionLevel, permissionLevel } from '../resources/permission-level.ts';
import { describePermissions, grant, permissions } from '../resources/permissions.ts';
import { checkAccess } from '../security/check-access.ts';
import { checkUsers } from '../security/check-users.ts';

/** Groups, permission levels and grants, and what the site would refuse of any kind. */
export const securityArea: Area = {
  describers: {
    administrators: describeAdministrators,
    group: describeGroup,
    permissionLevel: describePermissionLevel,
    permissions: describePermissions,
  },
  resources: [
    administrator,
    group,
    groupMember,
    associatedGroup,
    permissionLevel,
    permissions,
    grant,
  ],
  tokens: { groupId: groupIdToken },
  check: async (steps, site) =>
    (await Promise.all([checkAccess(steps, site), checkUsers(steps, site)])).flat(),
};
