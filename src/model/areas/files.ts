import { defaultDocument, documentSet } from '../kinds/document-set.ts';
import { file } from '../kinds/file.ts';
import { folder } from '../kinds/folder.ts';

export const filesKinds = [folder, file, documentSet, defaultDocument] as const;
