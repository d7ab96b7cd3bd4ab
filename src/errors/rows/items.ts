import type { Row } from '../row.ts';

export const itemsRows: Row[] = [
  {
    code: 'column-value-refused',
    when: { type: /^FormValueRefused$/ },
    happened: 'SharePoint refused the value of a column.',
    remedy:
      "Correct the value. A person must be in the directory, and the list's validation must hold.",
  },
  {
    code: 'duplicate-values',
    when: { type: /SPDuplicateValuesFoundException$/ },
    happened: 'Another item has the same value in a column that must be unique.',
    remedy: 'Change one of the values, or make that column the key of the item.',
  },
  {
    code: 'duplicate-values',
    when: { text: /column contains duplicate values/i },
    happened: 'The column cannot be made unique, because items have the same value in it.',
    remedy: 'Change the repeated values, then deploy again.',
  },
  {
    code: 'too-many-indexes',
    when: { text: /maximum number of columns is already indexed/i },
    happened: 'The list has the 20 indexes that SharePoint allows.',
    remedy: 'Remove an index that is not needed.',
  },
];
