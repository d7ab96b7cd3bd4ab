import { administrators } from '../kinds/administrators.ts';
import { group, permissionLevel, permissions } from '../kinds/security.ts';

export const securityKinds = [group, permissionLevel, permissions, administrators] as const;
