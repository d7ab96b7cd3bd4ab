import type { Area } from '../area.ts';
import { checkIndexes } from '../fields/index-check.ts';
import { itemId } from '../items/item-numbers.ts';
import { columnCells } from '../resources/column-cells.ts';
import { describeItem, item } from '../resources/item.ts';
import { listValidation } from '../resources/list-validation.ts';

export const itemsArea: Area = {
  describers: { item: describeItem },
  resources: [item, columnCells, listValidation],
  tokens: { itemId },
  check: checkIndexes,
};
