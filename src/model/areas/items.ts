import { item } from '../kinds/item.ts';

export const itemsKinds = [item] as const;
