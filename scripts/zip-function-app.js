// Zips the built function app for "az functionapp deployment": npm run zip [-- FILE]
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';

const app = fileURLToPath(new URL('../dist/functions', import.meta.url));
const target = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? 'sitewright-functions.zip');

// The app runs on Linux as another user, wherever it was zipped. A fixed time keeps the bytes the same.
const readableByAll = { os: 3, attrs: 0o100644 * 2 ** 16, mtime: new Date(2000, 0, 2) };

const entries = await readdir(app, { recursive: true, withFileTypes: true });
const paths = entries.filter((entry) => entry.isFile()).map((it) => join(it.parentPath, it.name));
const files = {};
for (const path of paths.sort()) {
  files[relative(app, path).replaceAll('\\', '/')] = await readFile(path);
}
await mkdir(dirname(target), { recursive: true });
await writeFile(target, zipSync(files, readableByAll));
console.log(target);
