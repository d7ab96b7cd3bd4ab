import type { Command } from 'commander';
import { explainPort } from '../../local/ports.ts';
import { parsePort } from '../options.ts';
import { say, tell } from '../output.ts';
import { untilStopped } from '../serve.ts';

export function addSimulator(program: Command): void {
  program
    .command('simulator')
    .description('run a local SharePoint on 127.0.0.1')
    .option('--port <number>', 'the port; any free one by default', parsePort)
    .action(async ({ port }: { port?: number }) => {
      const { startSimulator } = await import('../../simulator/simulator.ts');
      const stopped = untilStopped();
      const simulator = await startSimulator({ port }).catch(explainPort);
      say(simulator.url);
      tell(`Any ${simulator.url}/sites/NAME is a fresh team site. Press Ctrl+C to stop.`);
      await stopped;
      await simulator.close();
    });
}
