import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const reporter =
  'process.on("exit", () => console.error("\\npeak", process.resourceUsage().maxRSS))';

/** Runs the built command line in a process of its own. The time includes starting it. */
export async function measureCli(...args: string[]) {
  const start = performance.now();
  const preload = ['--import', `data:text/javascript,${encodeURIComponent(reporter)}`];
  const { stderr } = await promisify(execFile)(process.execPath, [...preload, cli, ...args]);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, peakMb: (Number(/peak (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6 };
}
