import { term, termGroup, termSet } from '../kinds/taxonomy.ts';

export const taxonomyKinds = [termGroup, termSet, term] as const;
