import type { Row } from '../row.ts';

export const pagesRows: Row[] = [];
