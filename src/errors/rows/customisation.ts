import type { Row } from '../row.ts';

export const customisationRows: Row[] = [];
