import type { Row } from '../row.ts';

export const filesRows: Row[] = [
  {
    code: 'bad-file-name',
    when: { numbers: ['-2130575245'] },
    happened: 'SharePoint does not allow the name of the file or folder.',
    remedy: 'Choose a name without special characters.',
  },
  {
    code: 'file-locked',
    when: { type: /SPFileLockException$/ },
    context: { kinds: ['file', 'folder'] },
    happened: 'Someone has the file open for editing.',
    remedy: 'Deploy again when they have closed it.',
  },
];
