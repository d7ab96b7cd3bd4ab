import type { Area } from '../area.ts';
import { administrator, describeAdministrators } from '../resources/administrator.ts';
import { associatedGroup } from '../resources/associated-group.ts';
import { grant } from '../resources/grant.ts';
import { groupMember } from '../resources/group-member.ts';
import { group, groupIdToken } from '../resources/group.ts';
import { describePermissionLevel, permissionLevel } from '../resources/permission-level.ts';
import { permissions } from '../resources/permissions.ts';
import { checkAccess } from '../security/check-access.ts';
import { checkUsers } from '../security/check-users.ts';
import { describeGroup } from '../security/describe-group.ts';
import { describePermissions } from '../security/describe-permissions.ts';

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
