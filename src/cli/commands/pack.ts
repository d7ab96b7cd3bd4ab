import type { Command } from 'commander';
import { loadPackage } from '../../pipeline/load-package.ts';
import { relocator } from '../../pipeline/relocate.ts';
import { writePackage } from '../../pipeline/write-package.ts';
import { type SolutionOptions, takingSolution } from '../options.ts';
import { exitCodes, printDiagnostics, printJson, say } from '../output.ts';

interface PackOptions extends SolutionOptions {
  out: string;
  packageVersion?: string;
}

export function addPack(program: Command): void {
  takingSolution(program.command('pack'))
    .description('write a solution as {id}.{version}.nupkg')
    .option('--out <dir>', 'the folder to write to', '.')
    .option('--package-version <version>', "replaces the manifest's version")
    .action(async (path: string, options: PackOptions) => {
      const loaded = await loadPackage(path, { ...options, version: options.packageVersion });
      const { value: item } = loaded;
      const diagnostics = loaded.diagnostics.map(relocator(loaded.root, '.'));
      const file = item && (await writePackage(item, options.out));
      if (!file) process.exitCode = exitCodes.failed;
      if (options.json) return printJson({ file, sha256: item?.sha256, diagnostics });
      printDiagnostics(diagnostics);
      if (file) say(file);
    });
}
