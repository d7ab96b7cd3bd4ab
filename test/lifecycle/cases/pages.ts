import type { Case } from '../case.ts';

export const pagesCases: Case[] = [];
