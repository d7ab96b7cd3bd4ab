import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { keepRenewed } from '../../src/storage/renewal.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (seconds: number) => vi.advanceTimersByTimeAsync(seconds * 1000);
const down = () => Promise.reject(new Error('Storage is down.'));
const leaseWith = (renew: () => Promise<boolean>) =>
  keepRenewed('site', { renew, release: down }, Date.now());

test('renews every 20 seconds until released, and releasing never throws', async () => {
  const renew = vi.fn(async () => true);
  const lease = leaseWith(renew);
  await pass(200);
  await lease.release();
  await pass(200);
  expect(renew).toHaveBeenCalledTimes(10);
  expect(lease.lost.aborted).toBe(false);
});

test('outlasts a short outage', async () => {
  const recovery = Date.now() + 50_000;
  const lease = leaseWith(async () => Date.now() > recovery || down());
  await pass(200);
  expect(lease.lost.aborted).toBe(false);
});

test.each([
  ['is refused', async () => false, 20, 'taken over'],
  ['keeps failing', down, 55, 'Storage is down.'],
  ['hangs', () => new Promise<boolean>(() => {}), 55, 'in time'],
])('is lost before its term ends when renewal %s', async (_name, renew, seconds, why) => {
  const lease = leaseWith(renew);
  await pass(seconds - 1);
  expect(lease.lost.aborted).toBe(false);
  await pass(1);
  expect(lease.lost.reason.message).toContain(why);
});
