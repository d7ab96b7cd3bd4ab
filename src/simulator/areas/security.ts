import '../concepts/effective-permissions.ts';
import '../concepts/group.ts';
import '../concepts/role-definition.ts';
import '../concepts/role-assignment.ts';
