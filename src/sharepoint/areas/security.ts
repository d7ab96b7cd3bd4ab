import type { Area } from '../area.ts';

export const securityArea: Area = { describers: {}, resources: [] };
