import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { type HostLaunch, hostSettings, launchVariable, readyPrefix } from './host-settings.ts';
import { serveHttp } from './http-trigger.ts';
import { listen } from './queue-trigger.ts';
import { type AppFunction, loadApp } from './worker.ts';

const graceMs = 3000;

function readJson<T>(file: string): T {
  return JSON.parse(readFileSync(file, 'utf8')) as T;
}

/** Runs the app in the working folder until `stop` is aborted. */
async function host(stop: AbortSignal): Promise<void> {
  const launch = JSON.parse(process.env[launchVariable] ?? '') as HostLaunch;
  delete process.env[launchVariable];
  const { routePrefix, queues } = hostSettings(readJson('host.json'), process.env);
  const app = await loadApp(
    resolve(readJson<{ main?: string }>('package.json').main ?? 'index.js'),
  );
  const triggeredBy = (type: string): AppFunction[] =>
    app.functions.filter(({ trigger }) => trigger.type === type);

  const server = await serveHttp(triggeredBy('httpTrigger'), routePrefix, launch);
  const options = { ...queues, redeliverySeconds: launch.redeliverySeconds };
  const listeners = triggeredBy('queueTrigger').map((target) => listen(target, options, stop));
  console.log(`${readyPrefix}http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  if (!stop.aborted) await new Promise((stopped) => stop.addEventListener('abort', stopped));
  server.close();
  await Promise.race([Promise.all([...listeners, app.idle()]), sleep(graceMs)]);
  await app.terminate();
}

const stopping = new AbortController();
function stop(): void {
  stopping.abort();
  setTimeout(() => process.exit(1), 2 * graceMs);
}

// Standard input ends when the parent asks for a stop, and also when it dies.
process.stdin.resume().on('close', stop);
process.on('SIGINT', stop).on('SIGTERM', stop);
for (const output of [process.stdout, process.stderr]) output.on('error', stop);

try {
  await host(stopping.signal);
} catch (thrown) {
  console.error(thrown instanceof SitewrightError ? thrown.message : thrown);
  process.exitCode = 1;
}
// Pipes are asynchronous on some systems, and exiting at once would drop the last lines.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
