import { file } from '../kinds/file.ts';
import { folder } from '../kinds/folder.ts';

export const filesKinds = [folder, file] as const;
