import type { Area } from '../area.ts';
import { describeFile, fileId } from '../files/describe-file.ts';
import { file } from '../resources/file.ts';
import { describeFolder, folder } from '../resources/folder.ts';

export const filesArea: Area = {
  describers: { folder: describeFolder, file: describeFile },
  resources: [folder, file],
  tokens: { fileId },
};
