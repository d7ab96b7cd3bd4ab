import type { Command } from 'commander';
import { summaryOf } from '../../pipeline/deployment.ts';
import { Job } from '../job.ts';
import { parseId, parseVersion, type SiteOptions, touchingSite } from '../options.ts';
import { withRunner } from '../runner.ts';

interface RollbackOptions extends SiteOptions {
  id: string;
  to?: string;
}

export function addRollback(program: Command): void {
  touchingSite(program.command('rollback'))
    .description("take a site back to an earlier release, with that release's parameters")
    .requiredOption('--id <package>', 'the id of the package', parseId)
    .option(
      '--to <version>',
      'the release to go back to; the previous one by default',
      parseVersion,
    )
    .action(async (path: string, options: RollbackOptions) => {
      const job = new Job(options);
      const { id: packageId, to, allowDataLoss } = options;
      await job.presentDeployment(async () => {
        const site = await job.findSite(path);
        return withRunner(options, async (runner) =>
          summaryOf(
            await runner.run({ operation: 'rollback', site, packageId, to, allowDataLoss }),
          ),
        );
      });
    });
}
