// Runs the lifecycle tests on a real site: npm run test:tenant -- <site URL> [-t NAME]
import { spawnSync } from 'node:child_process';

const [site = '', ...rest] = process.argv.slice(2);
if (!/^https?:\/\/[^/]+\/sites\/[^/]+\/?$/.test(site)) {
  console.error('Usage: npm run test:tenant -- https://TENANT.sharepoint.com/sites/NAME');
  console.error('The tests change the site. Use a new team site that nobody needs.');
  process.exit(2);
}

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'tenant', ...rest];
const { status } = spawnSync(process.execPath, vitest, {
  stdio: 'inherit',
  env: { ...process.env, SITEWRIGHT_TEST_SITE: site },
});
process.exit(status ?? 1);
