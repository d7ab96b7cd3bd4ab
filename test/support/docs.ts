import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './stack.ts';

export const readText = (path: string) => readFileSync(join(root, path), 'utf8');

/** The rows of the first table under a heading, without its header. */
export function tableUnder(heading: string, page: string) {
  const section = page.split(/^#+ /m).find((each) => each.startsWith(`${heading}\n`)) ?? '';
  const lines = /(^\|.*\n)+/m.exec(section)?.[0].trim().split('\n') ?? [];
  return lines.slice(2).map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  );
}
