import type { Area } from '../area.ts';

export const itemsArea: Area = { describers: {}, resources: [] };
