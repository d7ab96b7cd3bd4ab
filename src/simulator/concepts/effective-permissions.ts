import type { Property } from '../entity.ts';
import { effectivePermissions } from '../site/access.ts';
import { list } from './list.ts';
import { web } from './web.ts';

/** The caller's role holds throughout a site collection, whatever has been granted. */
const EffectiveBasePermissions: Property<unknown> = {
  get: (_, { site }) => effectivePermissions(site),
  type: 'SP.BasePermissions',
  optional: true,
};

web.extend({ properties: { EffectiveBasePermissions } });
list.extend({ properties: { EffectiveBasePermissions } });
