import type { Row } from '../row.ts';

export const taxonomyRows: Row[] = [];
