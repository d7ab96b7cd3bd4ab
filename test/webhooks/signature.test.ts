import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { sign, verify } from '../../src/webhooks/signature.ts';
import { bytesOf } from '../storage/fixtures.ts';

const newSecret = (bytes = 32) => `whsec_${randomBytes(bytes).toString('base64')}`;
const [secret, other] = [newSecret(), newSecret()];
const text = '{"site":"größe"}';
const body = bytesOf(text);
const now = new Date();
const seconds = Math.floor(now.getTime() / 1000);
const theirs = (key: string) => new Webhook(key).sign('msg_1', now, text);
const failure = (code: string) => expect.objectContaining({ code });

const headers = (changes: Record<string, string> = {}) =>
  new Headers({
    'webhook-id': 'msg_1',
    'webhook-timestamp': String(seconds),
    'webhook-signature': theirs(secret),
    ...changes,
  });

test('the reference library accepts what we sign', () => {
  const signed = headers({ 'webhook-signature': sign(secret, 'msg_1', seconds, body) });
  expect(new Webhook(secret).verify(text, Object.fromEntries(signed))).toEqual({ site: 'größe' });
});

test('we accept what the reference library signs, among several secrets and signatures', () => {
  const several = headers({ 'webhook-signature': `v1a,abc ${theirs(other)} ${theirs(secret)}` });
  expect(verify([secret], headers(), body)).toEqual({ id: 'msg_1' });
  expect(verify([newSecret(), secret.replace('whsec_', '')], several, body)).toEqual({
    id: 'msg_1',
  });
});

test.each([
  ['another secret', headers({ 'webhook-signature': theirs(other) }), body],
  ['another scheme', headers({ 'webhook-signature': theirs(secret).replace('v1', 'v2') }), body],
  ['a short signature', headers({ 'webhook-signature': 'v1,' }), body],
  ['a changed id', headers({ 'webhook-id': 'msg_2' }), body],
  ['a changed timestamp', headers({ 'webhook-timestamp': '1' }), body],
  ['a changed body', headers(), bytesOf(`${text} `)],
  ['no headers', new Headers(), body],
])('%s is a bad signature', (_name, given, bytes) => {
  expect(() => verify([secret], given, bytes)).toThrow(failure('bad-signature'));
});

test.each([1, -1])('a timestamp may be five minutes off, in direction %i', (direction) => {
  const off = (by: number) => verify([secret], headers(), body, (seconds + direction * by) * 1000);
  expect(off(300)).toEqual({ id: 'msg_1' });
  expect(() => off(301)).toThrow(failure('stale-timestamp'));
});

test.each([
  ['no secret', []],
  ['an empty secret', ['']],
  ['a short secret', [secret, newSecret(23)]],
  ['a pass phrase', ['a long phrase that has spaces in it and so is not base64']],
])('%s is refused', (_name, secrets) => {
  expect(() => verify(secrets, headers(), body)).toThrow(failure('bad-secret'));
});
