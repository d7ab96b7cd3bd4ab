import type { Area } from '../area.ts';

export const taxonomyArea: Area = { describers: {}, resources: [] };
