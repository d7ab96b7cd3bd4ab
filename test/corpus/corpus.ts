import { join } from 'node:path';

export function corpusPath(...parts: string[]) {
  const root = process.env.SITEWRIGHT_CORPUS;
  if (!root) throw new Error('Run these tests with: npm run test:corpus -- <folder>');
  return join(root, ...parts);
}
