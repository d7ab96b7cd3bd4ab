import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';

const dayMs = 86_400_000;

/** A new self-signed certificate and its key, as PEM. By default it is good for 127.0.0.1. */
export function newCertificate({ ip = '127.0.0.1', daysLeft = 1 } = {}) {
  const { privateKey: key, publicKey } = generateKeyPairSync('rsa', {
    modulusLength: 2048,
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
  const name = [{ name: 'commonName', value: 'Sitewright test' }];
  const draft = forge.pki.createCertificate();
  draft.publicKey = forge.pki.publicKeyFromPem(publicKey);
  draft.serialNumber = '01';
  draft.validity.notBefore = new Date(Date.now() + (daysLeft - 2) * dayMs);
  draft.validity.notAfter = new Date(Date.now() + daysLeft * dayMs);
  draft.setSubject(name);
  draft.setIssuer(name);
  draft.setExtensions([{ name: 'subjectAltName', altNames: [{ type: 7, ip }] }]);
  draft.sign(forge.pki.privateKeyFromPem(key), forge.md.sha256.create());
  return { cert: forge.pki.certificateToPem(draft) as string, key };
}
