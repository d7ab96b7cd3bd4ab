import type { Area } from '../area.ts';
import { term, termGroup, termSet } from '../resources/terms.ts';
import { describeTaxonomy, taxonomyTokens } from '../taxonomy/describe-terms.ts';

export const taxonomyArea: Area = {
  describers: { termGroup: describeTaxonomy, termSet: describeTaxonomy, term: describeTaxonomy },
  resources: [termGroup, termSet, term],
  tokens: taxonomyTokens,
};
