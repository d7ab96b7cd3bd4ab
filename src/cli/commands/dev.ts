import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { parsePort } from '../options.ts';
import { say, tell } from '../output.ts';
import { secretsOnly } from '../runner.ts';
import { untilStopped } from '../serve.ts';

export function addDev(program: Command): void {
  program
    .command('dev')
    .description('run the simulator, Azurite and the function app together')
    .option('--port <number>', "the function app's port; any free one by default", parsePort)
    .action(async ({ port }: { port?: number }) => {
      const { startStack } = await import('../../local/stack.ts');
      const stopped = untilStopped();
      const app = fileURLToPath(new URL('functions', import.meta.url));
      const stack = await startStack({ app, port, settings: secretsOnly(), onLog: tell });
      const site = stack.simulator.siteUrl('intranet');
      say(`Simulator        ${stack.simulator.url}/sites/NAME`);
      say(`Function app     ${stack.host.url}/api`);
      say(`Function key     ${stack.host.functionKey}`);
      say(`Rollback secret  ${stack.rollbackSecret}`);
      say(`\nsitewright deploy --site ${site} --storage "${stack.connectionString}"`);
      tell('\nNothing is kept. Press Ctrl+C to stop.');
      await stopped;
      await stack.close();
    });
}
