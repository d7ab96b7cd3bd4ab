import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';

export interface ChildOptions {
  /** Such as `Azurite`. */
  name: string;
  /** Node's arguments. The program must exit when its standard input ends. */
  args: string[];
  settings: Record<string, string>;
  cwd?: string;
  /** The child has started once it prints a line that matches. */
  ready: RegExp;
  onLog?: (line: string) => void;
}

export interface Child {
  /** What it printed up to and including the line that matched. */
  banner: string;
  close: () => Promise<void>;
  kill: () => Promise<void>;
}

const startMs = 90_000;
const closeMs = 10_000;

// Only what Node needs to run, so that the user's own Azure identity is never picked up.
const inherited = /^(path|systemroot|windir|temp|tmp|tmpdir|tz|lang|node_extra_ca_certs)$/i;

/**
 * Starts a Node program that cannot outlive this process. Closing its standard input asks it to
 * stop, and the system closes that pipe however this process ends.
 */
export async function startChild(options: ChildOptions): Promise<Child> {
  const { name, args, settings, cwd, ready, onLog } = options;
  const basics = Object.entries(process.env).filter(([key]) => inherited.test(key));
  const env = { ...Object.fromEntries(basics), ...settings };
  const child = spawn(process.execPath, args, { cwd, env, windowsHide: true });
  const closed = new Promise<void>((resolve) => child.once('close', () => resolve()));
  child.stdin.on('error', () => {});

  function kill(): Promise<void> {
    child.kill('SIGKILL');
    return closed;
  }

  async function close(): Promise<void> {
    const timer = setTimeout(() => void kill(), closeMs);
    child.stdin.end();
    await closed;
    clearTimeout(timer);
  }

  const lines: string[] = [];
  let starting = true;
  let timer: NodeJS.Timeout | undefined;
  const failure = await new Promise<string | undefined>((settle) => {
    timer = setTimeout(settle, startMs, `it was not ready after ${startMs / 1000} seconds.`);
    child.on('error', (thrown) => settle(messageOf(thrown)));
    child.once('close', (code, signal) => settle(`it ended with ${signal ?? `code ${code}`}.`));
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        onLog?.(line);
        if (!starting) return;
        lines.push(line);
        // The lines of one chunk come before the promise's continuation does.
        starting = !ready.test(line);
        if (!starting) settle(undefined);
      });
    }
  });
  starting = false;
  clearTimeout(timer);

  if (failure === undefined) return { banner: lines.join('\n'), close, kill };
  await kill();
  const message = [`${name} did not start: ${failure}`, ...lines.slice(-30)].join('\n');
  throw new SitewrightError('start-failed', message);
}
