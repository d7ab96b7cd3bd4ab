// Runs the corpus tests on the folder given: npm run test:corpus -- <folder>
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const [folder, ...rest] = process.argv.slice(2);
if (!folder || !existsSync(join(folder, 'sharepoint'))) {
  console.error('Usage: npm run test:corpus -- <folder that holds sharepoint/ and pnp/>');
  process.exit(2);
}

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'corpus', ...rest];
const { status } = spawnSync(process.execPath, vitest, {
  stdio: 'inherit',
  env: { ...process.env, SITEWRIGHT_CORPUS: resolve(folder) },
});
process.exit(status ?? 1);
