import type { Row } from '../row.ts';

export const securityRows: Row[] = [];
