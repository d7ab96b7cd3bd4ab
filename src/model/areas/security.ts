import { group, permissionLevel, permissions } from '../kinds/security.ts';

export const securityKinds = [group, permissionLevel, permissions] as const;
