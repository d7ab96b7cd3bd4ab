import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { bundle, scratchFolder } from '../storage/fixtures.ts';

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000 });

/** Runs a program that starts a server and prints its address, and then kills the program. */
export async function expectToEndWithParent(source: string) {
  const program = await bundle(source, join(await scratchFolder(), 'parent.mjs'));
  const parent = spawn(process.execPath, [program], { stdio: ['ignore', 'pipe', 'inherit'] });
  const url = String(await once(parent.stdout, 'data')).trim();
  const ask = () => fetch(url, { method: 'HEAD' });
  await ask();
  parent.kill('SIGKILL');
  await eventually(() => expect(ask()).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } }));
}
