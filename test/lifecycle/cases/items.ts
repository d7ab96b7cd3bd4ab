import type { Case } from '../case.ts';

export const itemsCases: Case[] = [];
