// Builds everything that ships into dist/.
import { copyFile, rm, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const common = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  // The CommonJS build of jsonc-parser loads its parts in a way that cannot be bundled.
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};

// For bundles that run where nothing is installed. Their CommonJS packages need a `require`.
const standalone = {
  ...common,
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

await rm('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: { cli: 'src/cli/main.ts', 'host-process': 'src/local/host-process.ts' },
    outdir: 'dist',
    splitting: true,
    packages: 'external',
  }),
  build({ ...standalone, entryPoints: ['src/action/main.ts'], outfile: 'dist/action.js' }),
  build({
    ...standalone,
    entryPoints: ['functions/index.ts'],
    outfile: 'dist/functions/index.js',
    // The Functions worker supplies this module.
    external: ['@azure/functions-core'],
  }),
]);

const app = {
  name: 'sitewright-functions',
  version: manifest.version,
  type: 'module',
  main: 'index.js',
};
await writeFile('dist/functions/package.json', `${JSON.stringify(app, null, 2)}\n`);
await copyFile('functions/host.json', 'dist/functions/host.json');
