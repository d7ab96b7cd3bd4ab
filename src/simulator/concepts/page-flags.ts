// PnP Framework marks a template by a system update of this read-only column. Unverified: the reply.
import { badArgument } from '../errors.ts';
import { setValues } from '../site/site-pages.ts';
import type { Item } from '../site/state.ts';
import { item as listItem } from './item.ts';
import { perRequest } from './unsaved.ts';

const column = '_SPSitePageFlags';
const unsaved = perRequest<Item, string[]>();

listItem.extend({
  methods: {
    SetFieldValue: {
      only: 'csom',
      parameters: ['fieldName', 'value'],
      run({ item }, args, context) {
        if (args.text('fieldName') !== column)
          throw badArgument(`Through CSOM, the simulator writes only the column ${column}.`);
        unsaved(context).set(item, args.text('value').split(';#').filter(Boolean));
      },
    },
    SystemUpdate: {
      only: 'csom',
      run({ item }, _, context) {
        const flags = unsaved(context).get(item);
        if (flags) setValues(item, { [column]: flags });
        unsaved(context).delete(item);
      },
    },
  },
});
