import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureCli } from './built-cli.ts';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const mebibytes = 200;

/** Deploys a 200 MiB file with the built command line. The simulator has a process of its own. */
export async function measureLargeFile(): Promise<{ peakMb: number; seconds: number }> {
  const folder = await mkdtemp(join(tmpdir(), 'sitewright-large-'));
  const simulator = spawn(process.execPath, [cli, 'simulator'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [line] = await once(simulator.stdout, 'data');
    const site = `${/http:\/\/[\d.:]+/.exec(String(line))?.[0]}/sites/large`;
    for (let count = 0; count < mebibytes; count++) {
      await appendFile(join(folder, 'video.mp4'), randomBytes(1 << 20));
    }
    const model = join(folder, 'large.yml');
    await writeFile(
      model,
      'lists: [{ url: Shared Documents, files: [{ name: video.mp4, source: video.mp4 }] }]',
    );
    const result = await measureCli(
      'deploy',
      model,
      '--site',
      site,
      '--state',
      join(folder, 'state'),
    );

    const reply = await fetch(
      `${site}/_api/web/getFileByServerRelativeUrl('/sites/large/Shared Documents/video.mp4')`,
      { headers: { accept: 'application/json;odata=nometadata' } },
    );
    const { Length } = (await reply.json()) as { Length: string };
    if (Number(Length) !== mebibytes << 20) throw new Error(`The site has ${Length} bytes.`);
    return result;
  } finally {
    simulator.kill();
    await rm(folder, { recursive: true });
  }
}
