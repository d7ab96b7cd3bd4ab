import { type Command, InvalidArgumentError } from 'commander';
import { isPackageId } from '../../packaging/package.ts';
import { siteOf } from '../../pipeline/deploy-request.ts';
import { summaryOf } from '../../pipeline/deployment.ts';
import { normaliseSiteUrl } from '../../sharepoint/wire/site-url.ts';
import { Job } from '../job.ts';
import { parseVersion, type SiteOptions, touchingSite } from '../options.ts';
import { withRunner } from '../runner.ts';

interface RollbackOptions extends SiteOptions {
  id: string;
  to?: string;
}

function parseId(text: string): string {
  if (isPackageId(text)) return text;
  throw new InvalidArgumentError('Expected a package id such as Contoso.Intranet.');
}

async function findSite(job: Job, path: string, environment: string | undefined): Promise<string> {
  if (job.site) return normaliseSiteUrl(job.site);
  const { solution } = await job.load(path, { skipUnsupported: true });
  return siteOf(solution, { environment });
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
        const site = await findSite(job, path, options.env);
        return withRunner(options, async (runner) =>
          summaryOf(
            await runner.run({ operation: 'rollback', site, packageId, to, allowDataLoss }),
          ),
        );
      });
    });
}
