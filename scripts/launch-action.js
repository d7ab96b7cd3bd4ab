// The action's entry. Version tags hold the bundle; on any other ref it is built here first.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const bundle = new URL('dist/action.js', root);

function run(command, args, shell = false) {
  // Inputs and tokens are none of the build's business.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(INPUT_|ACTIONS_)/.test(name)),
  );
  const { status, error } = spawnSync(command, args, { cwd: root, env, shell, stdio: 'inherit' });
  if (status === 0) return;
  const cause = error ? error.message : `it ended with ${status}`;
  console.log('::endgroup::');
  console.log(
    `::error::Sitewright could not be built from this ref (${cause}). Use a version tag.`,
  );
  process.exit(1);
}

if (!existsSync(bundle)) {
  console.log('::group::Building Sitewright, because this ref is not a version tag');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund', [], true);
  run(process.execPath, ['scripts/build.js']);
  console.log('::endgroup::');
}
await import(bundle.href);
