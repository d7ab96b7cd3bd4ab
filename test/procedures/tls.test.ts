import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { TLSSocket } from 'node:tls';
import forge from 'node-forge';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { newCertificate } from '../support/certificates.ts';
import { element, get, run } from './fixtures.ts';

const [own, client, stranger] = [newCertificate(), newCertificate(), newCertificate()];
const server = createServer(
  { ...own, ca: client.cert, requestCert: true, rejectUnauthorized: true },
  ({ socket }, response) => response.end(`authorized: ${(socket as TLSSocket).authorized}`),
);
beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => void server.close());

const pem = ({ cert, key }: typeof client) => cert + key;
const base64 = (text: string) => Buffer.from(text, 'binary').toString('base64');
const pfx = forge.pkcs12.toPkcs12Asn1(
  forge.pki.privateKeyFromPem(client.key),
  forge.pki.certificateFromPem(client.cert),
  'phrase',
  { algorithm: '3des' },
);

function call(info: string, settings: Record<string, string>) {
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return run(get(url, `${info}<connectionExclusionInterval>0</connectionExclusionInterval>`), {
    settings: { SITEWRIGHT_TRUSTED_CERTIFICATES: own.cert, ...settings },
  });
}

const named = element('certificateName', 'crm.contoso');
const setting = 'SITEWRIGHT_CLIENT_CERTIFICATE_CRM_CONTOSO';

test.each([
  ['PEM', named, { [setting]: pem(client) }],
  ['PEM in base64', named, { [setting]: base64(pem(client)) }],
  [
    'a PFX',
    named,
    { [setting]: base64(forge.asn1.toDer(pfx).getBytes()), [`${setting}_PASSWORD`]: 'phrase' },
  ],
  [
    'a store, which comes first',
    named + element('certificateStore', 'MY'),
    { [setting]: pem(stranger), SITEWRIGHT_CLIENT_CERTIFICATE_MY_CRM_CONTOSO: pem(client) },
  ],
])('a client certificate is presented from %s', async (_name, info, settings) => {
  expect((await call(info, settings)).data).toBe('<result>authorized: true</result>');
});

test.each([
  ['no certificate', '', {}, /^0x(8009030D|8700000A) .*client certificate/],
  [
    'a certificate that the server does not know',
    named,
    { [setting]: pem(stranger) },
    /^0x(8009030D|8700000A) .*client certificate/,
  ],
  ['a setting without a key', named, { [setting]: client.cert }, /^0x8009030D .*Could not read/],
  [
    'an untrusted server',
    named,
    { [setting]: pem(client), SITEWRIGHT_TRUSTED_CERTIFICATES: '' },
    /^0x80090325/,
  ],
])('%s fails', async (_name, info, settings, expected) => {
  const { error } = await call(info, settings);
  expect(`${error?.code} ${error?.message}`).toMatch(expected);
});

test.each([
  ['has expired', { daysLeft: -1 }, '0x80090328'],
  ['is for another name', { ip: '127.0.0.2' }, '0x80090322'],
])("a server's certificate that %s is refused, though it is trusted", async (_name, flaw, code) => {
  const flawed = newCertificate(flaw);
  server.setSecureContext({ ...flawed, ca: client.cert });
  onTestFinished(() => server.setSecureContext({ ...own, ca: client.cert }));
  const settings = { [setting]: pem(client), SITEWRIGHT_TRUSTED_CERTIFICATES: flawed.cert };
  expect((await call(named, settings)).code).toBe(code);
});
