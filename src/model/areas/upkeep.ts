import { recycleBin, resourceFile, resultSource, unwantedLink, user } from '../kinds/upkeep.ts';

export const upkeepKinds = [user, resultSource, resourceFile, unwantedLink, recycleBin] as const;
