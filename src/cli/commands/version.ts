import type { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import {
  type MetaPackFlags,
  refuseUnworkable,
  translated,
  withLogFlags,
} from '../metapack-flags.ts';
import { printJson, say } from '../output.ts';

export function addVersion(program: Command): void {
  withLogFlags(program.command('version'))
    .description("print Sitewright's version")
    .action((flags: MetaPackFlags) => {
      const { json } = translated(flags);
      refuseUnworkable(flags);
      if (json) printJson({ version: manifest.version });
      else say(manifest.version);
    });
}
