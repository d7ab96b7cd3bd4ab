import { expect, test } from 'vitest';
import { Pace } from '../../src/engine/pace.ts';
import { AllowedHosts } from '../../src/procedures/http/allowed-hosts.ts';
import { send } from '../../src/procedures/http/send.ts';
import { Secrets } from '../../src/procedures/secrets.ts';
import { otherSystem } from './fixtures.ts';

const inApp = (list: string) => ({
  settings: { SITEWRIGHT_ALLOWED_HOSTS: list },
  ownMachine: false,
});

/** Only judges. Nothing is looked up or connected to. */
function verdict(list: string, text: string, address?: string) {
  const [hosts, url] = [new AllowedHosts(inApp(list)), new URL(text)];
  try {
    hosts.checkUrl(url);
    if (address) hosts.checkAddress(url, address);
    return 'allowed';
  } catch (thrown) {
    return (thrown as Error).message;
  }
}

test.each([
  ['', 'https://crm.example/', undefined, 'is not allowed'],
  ['a.example, CRM.example', 'https://crm.example.:8443/x', '203.0.113.7', /^allowed/],
  ['crm.example', 'https://crm.example.other.example/', undefined, 'is not allowed'],
  ['*.crm.example', 'https://eu.crm.example/', undefined, /^allowed/],
  ['*.crm.example', 'https://notcrm.example/', undefined, 'is not allowed'],
  ['crm.example:443', 'https://crm.example/', undefined, /^allowed/],
  ['crm.example:443', 'https://crm.example:8443/', undefined, 'is not allowed'],
  ['crm.example', 'http://crm.example/', undefined, 'only with https'],
  ['http://crm.example', 'http://crm.example/', undefined, /^allowed/],
  ['crm.example', 'https://crm.example/', '10.1.2.3', 'a private address'],
  ['crm.example', 'https://crm.example/', '::ffff:10.1.2.3', 'a private address'],
  ['crm.example', 'https://crm.example/', 'fd00::1', 'a private address'],
  ['crm.example 10.1.0.0/16', 'https://crm.example/', '10.1.2.3', /^allowed/],
  ['crm.example 169.254.0.0/16', 'https://crm.example/', '169.254.7.7', 'no package may call'],
  ['localhost', 'http://localhost:8080/', '::1', /^allowed/],
  ['[::1]:8080', 'http://[::1]:8080/', undefined, /^allowed/],
])('with the list "%s", %s at %s: %s', (list, url, address, expected) => {
  expect(verdict(list, url, address)).toMatch(expected);
});

test.each(['*', 'https://crm.example/path', '10.0.0.0/99'])('the entry %s is refused', (entry) => {
  expect(() => new AllowedHosts(inApp(entry))).toThrow('Invalid entry in SITEWRIGHT_ALLOWED_HOSTS');
});

const toLoopback = () => Promise.resolve([{ address: '127.0.0.1', family: 4 }]);

function call(url: string, list: string, resolve = toLoopback) {
  const sender = { ...inApp(list), pace: new Pace(), secrets: new Secrets({}), resolve };
  return send({ method: 'GET', url, query: [], headers: [] }, 'key', sender);
}

test('the address that a listed name leads to is checked before connecting', async () => {
  const { url, seen } = await otherSystem();
  const named = url.replace('127.0.0.1', 'crm.example');
  expect(await call(named, 'http://crm.example')).toMatchObject({
    failure: { code: '0x80070005' },
    uncertain: false,
  });
  expect(seen).toEqual([]);
  expect(await call(named, 'http://crm.example 127.0.0.1')).toMatchObject({
    reply: { status: 200 },
  });
});

test('a name that is not found says so', async () => {
  const nowhere = () =>
    Promise.reject(Object.assign(new Error('not found'), { code: 'ENOTFOUND' }));
  expect(await call('https://gone.example/', 'gone.example', nowhere)).toMatchObject({
    failure: { code: '0x87000012' },
  });
});

test('a redirect cannot leave the list', async () => {
  const unlisted = await otherSystem();
  const listed = await otherSystem(() => ({ status: 307, headers: { location: unlisted.url } }));
  expect(await call(listed.url, listed.url)).toMatchObject({ failure: { code: '0x80070005' } });
  expect([listed.seen.length, unlisted.seen.length]).toEqual([1, 0]);
});
