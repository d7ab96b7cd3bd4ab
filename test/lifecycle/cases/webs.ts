import type { Case } from '../case.ts';

export const websCases: Case[] = [];
