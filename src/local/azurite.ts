import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { startChild } from './child.ts';

export interface Azurite {
  connectionString: string;
  close: () => Promise<void>;
}

const account = 'sitewright';

// Loaded into Azurite's process. Its SIGINT handler saves the data; emitting works on Windows too.
const stopWithParent = `
  process.stdout.on('error', () => {});
  process.stdin.resume().on('close', () => {
    process.emit('SIGINT');
    setTimeout(process.exit, 5000).unref();
  });`;

/** Azurite is an optional peer, which may be installed beside Sitewright or in the project. */
function findAzurite(): string {
  for (const from of [import.meta.url, resolve('package.json')]) {
    try {
      const load = createRequire(from);
      const manifest = load.resolve('azurite/package.json');
      return join(dirname(manifest), (load(manifest) as { bin: { azurite: string } }).bin.azurite);
    } catch {
      continue;
    }
  }
  throw new SitewrightError(
    'azurite-missing',
    'This needs Azurite, the Azure Storage emulator. Install it with: npm install --save-dev azurite@3.35',
  );
}

/** Starts Azurite on free loopback ports. It keeps its data in memory, or else in `location`. */
export async function startAzurite({ location }: { location?: string } = {}): Promise<Azurite> {
  const key = randomBytes(32).toString('base64');
  const child = await startChild({
    name: 'Azurite',
    args: [
      `--import=data:text/javascript,${encodeURIComponent(stopWithParent)}`,
      findAzurite(),
      ...['blob', 'queue', 'table'].flatMap((service) => [
        `--${service}Host=127.0.0.1`,
        `--${service}Port=0`,
      ]),
      ...(location ? ['--location', resolve(location)] : ['--inMemoryPersistence']),
      '--disableTelemetry',
      '--skipApiVersionCheck',
      '--silent',
    ],
    settings: { AZURITE_ACCOUNTS: `${account}:${key}` },
    ready: /Table service is successfully listening/,
  });

  const listening = child.banner.matchAll(/(\w+) service is successfully listening at (\S+)/g);
  const parts = [
    'DefaultEndpointsProtocol=http',
    `AccountName=${account}`,
    `AccountKey=${key}`,
    ...Array.from(listening, ([, service, url]) => `${service}Endpoint=${url}/${account}`),
  ];
  return { connectionString: parts.join(';'), close: location ? child.close : child.kill };
}
