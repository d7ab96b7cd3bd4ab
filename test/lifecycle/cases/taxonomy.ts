import type { Case } from '../case.ts';

export const taxonomyCases: Case[] = [];
