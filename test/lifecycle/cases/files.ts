import type { Case } from '../case.ts';

export const filesCases: Case[] = [];
