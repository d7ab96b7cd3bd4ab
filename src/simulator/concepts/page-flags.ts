// Unverified: it follows what PnP Core sends. A system update may write this read-only column.
import { badArgument } from '../errors.ts';
import { setValues } from '../site/site-pages.ts';
import type { Item } from '../site/state.ts';
import { item as listItem } from './item.ts';

const column = '_SPSitePageFlags';
const staged = new WeakMap<Item, string[]>();

listItem.extend({
  methods: {
    SetFieldValue: {
      only: 'csom',
      parameters: ['fieldName', 'value'],
      run({ item }, args) {
        if (args.text('fieldName') !== column)
          throw badArgument(`Through CSOM, the simulator writes only the column ${column}.`);
        staged.set(item, args.text('value').split(';#').filter(Boolean));
      },
    },
    SystemUpdate: {
      only: 'csom',
      run({ item }) {
        const flags = staged.get(item);
        if (flags) setValues(item, { [column]: flags });
        staged.delete(item);
      },
    },
  },
});
