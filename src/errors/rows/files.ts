import type { Row } from '../row.ts';

export const filesRows: Row[] = [];
