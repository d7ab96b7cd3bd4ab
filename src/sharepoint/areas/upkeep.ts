import type { Area } from '../area.ts';
import { describeUnwantedLink } from '../navigation/unwanted-links.ts';
import { describeRecycleBin, recycleBin } from '../resources/recycle-bin.ts';
import {
  checkResourceFiles,
  describeResourceFile,
  resourceFile,
} from '../resources/resource-file.ts';
import { describeResultSource, resultSource } from '../resources/result-source.ts';
import { describeUser, user } from '../resources/user.ts';

/** What an administrator looks after, outside lists and pages. */
export const upkeepArea: Area = {
  describers: {
    user: describeUser,
    resultSource: describeResultSource,
    resourceFile: describeResourceFile,
    unwantedLink: describeUnwantedLink,
    recycleBin: describeRecycleBin,
  },
  resources: [user, resultSource, resourceFile, recycleBin],
  check: checkResourceFiles,
};
