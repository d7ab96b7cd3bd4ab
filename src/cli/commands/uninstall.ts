import type { Command } from 'commander';
import { type BackOptions, goBack, goingBack } from '../going-back.ts';

export function addUninstall(program: Command): void {
  goingBack(program.command('uninstall'))
    .description('remove what a package has made, but not what people have entered')
    .action((path: string, options: BackOptions) =>
      goBack(path, options, { operation: 'uninstall' }),
    );
}
