import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { startChild } from './child.ts';
import { type HostLaunch, launchVariable, readyPrefix } from './host-settings.ts';
import { type LocalSignIn, signInSettings } from './sign-in.ts';

export interface FunctionsHostOptions {
  /** A folder with `host.json`, and a `package.json` whose `main` is the built app. */
  app: string;
  /** The app's environment. Of this process's variables it gets only the few that Node needs. */
  settings: Record<string, string>;
  /** A free one by default. */
  port?: number;
  /** A new one by default. */
  functionKey?: string;
  /** How soon after a crash a message that was being handled returns. Azure takes ten minutes. */
  redeliverySeconds?: number;
  /** Off by default, as in a new app. */
  signIn?: LocalSignIn;
  /** The bundle of `host-process.ts`, if not the one in this package's `dist`. */
  hostProcess?: string;
  onLog?: (line: string) => void;
}

export interface FunctionsHost {
  /** The origin, such as `http://127.0.0.1:7071`. Routes are under `/api`. */
  url: string;
  functionKey: string;
  /** Gives running functions a few seconds to finish. */
  close: () => Promise<void>;
  /** Ends the process at once, as a crash would. */
  kill: () => Promise<void>;
}

/** This module runs from `src/local` or from a bundle in `dist`; both are in the package's root. */
function findHostProcess(): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);
  return join(root, 'dist', 'host-process.js');
}

/** Runs a built function app in a child process, behind an imitation of the Functions host. */
export async function startFunctionsHost(options: FunctionsHostOptions): Promise<FunctionsHost> {
  const { port = 0, redeliverySeconds = 5, settings, signIn, onLog } = options;
  const { functionKey = randomBytes(32).toString('base64url') } = options;
  const app = resolve(options.app);
  const entry = resolve(options.hostProcess ?? findHostProcess());
  const missing = [entry, join(app, 'host.json'), join(app, 'package.json')].find(
    (file) => !existsSync(file),
  );
  if (missing) {
    const message = `The Functions host needs ${missing}, which is missing. Run "npm run build".`;
    throw new SitewrightError('start-failed', message);
  }

  const launch: HostLaunch = { port, functionKey, redeliverySeconds, signIn };
  const { banner, close, kill } = await startChild({
    name: 'The Functions host',
    args: ['--enable-source-maps', entry],
    cwd: app,
    settings: {
      ...settings,
      ...(signIn && signInSettings),
      [launchVariable]: JSON.stringify(launch),
    },
    ready: new RegExp(`^${readyPrefix}`),
    onLog,
  });
  const url = banner.slice(banner.lastIndexOf(readyPrefix) + readyPrefix.length);
  return { url, functionKey, close, kill };
}
