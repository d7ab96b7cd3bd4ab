import type { Row } from '../row.ts';

export const websRows: Row[] = [];
