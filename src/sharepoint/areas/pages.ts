import type { Area } from '../area.ts';

export const pagesArea: Area = { describers: {}, resources: [] };
