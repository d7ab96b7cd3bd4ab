import { type Command, InvalidArgumentError, Option } from 'commander';

export interface SolutionOptions {
  skipUnsupported?: boolean;
  json?: boolean;
}

export interface SiteOptions extends SolutionOptions {
  site?: string;
  env?: string;
  simulate?: boolean;
  param?: string[];
  values?: string[];
  state: string;
  storage?: string;
  allowDataLoss?: boolean;
}

export function takingPath(command: Command): Command {
  return command.argument(
    '[path]',
    "a solution's folder or manifest, a model file, or a package",
    '.',
  );
}

export function takingSolution(command: Command): Command {
  return takingPath(command)
    .option('--skip-unsupported', 'leave out what cannot be deployed, and list it')
    .option('--json', 'print the result as JSON');
}

export function stateOption(): Option {
  return new Option('--state <dir>', 'where journals and the simulated site are kept').default(
    '.sitewright',
  );
}

export function touchingSite(command: Command): Command {
  const simulate = new Option('--simulate', 'use a built-in site that is kept in the state folder');
  return takingSolution(command)
    .option('--site <url>', 'the site')
    .option('--env <name>', 'an environment of the manifest, for its site and parameters')
    .addOption(simulate.conflicts(['site', 'storage']))
    .addOption(stateOption())
    .option(
      '--storage <account>',
      'go through the function app of this account or connection string',
    )
    .option('--allow-data-loss', 'also remove lists and columns that hold content');
}

export function takingParameters(command: Command): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command
    .option('--values <file>', 'a YAML or JSON file of parameter values; may be repeated', collect)
    .option('--param <name=value>', "a parameter's value; may be repeated", collect);
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0 to 65535.');
}
