import type { Case } from '../case.ts';

export const securityCases: Case[] = [];
