import type { Area } from '../area.ts';

export const customisationArea: Area = { describers: {}, resources: [] };
