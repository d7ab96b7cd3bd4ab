import type { Area } from '../area.ts';

export const websArea: Area = { describers: {}, resources: [] };
