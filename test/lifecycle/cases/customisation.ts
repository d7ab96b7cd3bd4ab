import type { Case } from '../case.ts';

export const customisationCases: Case[] = [];
