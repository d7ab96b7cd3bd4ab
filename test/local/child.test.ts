import { expect, test } from 'vitest';
import { startChild } from '../../src/local/child.ts';

test('the banner ends with the ready line, even if more arrives with it', async () => {
  const program = "console.log('one\\nready\\nlater'); process.stdin.resume();";
  const child = await startChild({
    name: 'It',
    args: ['-e', program],
    settings: {},
    ready: /ready/,
  });
  await child.close();
  expect(child.banner).toBe('one\nready');
});
