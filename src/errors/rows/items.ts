import type { Row } from '../row.ts';

export const itemsRows: Row[] = [];
