import { constants, randomUUID, sign, verify } from 'node:crypto';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../storage/fixtures.ts';
import { newCertificate } from './certificates.ts';
import { writeFiles } from './sites.ts';

export const tenantId = randomUUID();
export const clientId = randomUUID();
export const correlationId = randomUUID();

const tls = newCertificate();

export function signJwt(claims: object, key: string) {
  const now = Math.floor(Date.now() / 1000);
  const lifetime = { iat: now - 60, nbf: now - 60, exp: now + 3600 };
  const signed = [
    { alg: 'RS256', typ: 'JWT' },
    { ...lifetime, ...claims },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`;
}

/** The header and claims of a token, unless someone else than the certificate's owner signed it. */
export function readJwt(token: string, certificate: string) {
  const parts = token.split('.');
  const [header, claims, signature] = parts.map((part) => Buffer.from(part, 'base64url'));
  if (!header || !claims || !signature) return undefined;
  const read = { header: JSON.parse(header.toString()), claims: JSON.parse(claims.toString()) };
  const padding =
    read.header.alg === 'PS256' ? constants.RSA_PKCS1_PSS_PADDING : constants.RSA_PKCS1_PADDING;
  const signed = Buffer.from(parts.slice(0, 2).join('.'));
  return verify('sha256', signed, { key: certificate, padding }, signature) ? read : undefined;
}

export function accessToken(resource: string) {
  return signJwt({ iss: `https://sts.windows.net/${tenantId}/`, aud: resource }, tls.key);
}

export function audienceOf(authorization = '') {
  return readJwt(authorization.replace(/^Bearer /, ''), tls.cert)?.claims.aud;
}

export function replyJson(response: ServerResponse, body: object, status = 200) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

/**
 * Stands in for Entra until the test ends. `judge` sees the form of each token request, and gives
 * an AADSTS code to refuse it.
 */
export async function startEntra(judge: (form: Record<string, string>) => string | undefined) {
  const forms: Record<string, string>[] = [];
  const server = createServer(tls, (request, response) => {
    const { pathname } = new URL(request.url ?? '', url);
    // For the real Entra the SDK has this built in, so any tenant gets as far as a token request.
    if (pathname.endsWith('/v2.0/.well-known/openid-configuration')) {
      const authority = `${url}/${pathname.split('/')[1]}`;
      replyJson(response, {
        issuer: `${authority}/v2.0`,
        token_endpoint: `${authority}/oauth2/v2.0/token`,
        authorization_endpoint: `${authority}/oauth2/v2.0/authorize`,
        jwks_uri: `${authority}/discovery/v2.0/keys`,
      });
    } else if (url + pathname === tokenEndpoint) {
      void text(request).then((body) => issue(new URLSearchParams(body), response));
    } else {
      refuse('AADSTS90002', response);
    }
  });

  function refuse(code: string, response: ServerResponse) {
    const description = `${code}: Refused. Correlation ID: ${correlationId}`;
    replyJson(response, { error: 'invalid_client', error_description: description }, 400);
  }

  function issue(body: URLSearchParams, response: ServerResponse) {
    const form = Object.fromEntries(body);
    forms.push(form);
    const code = judge(form);
    if (code) return refuse(code, response);
    const token = accessToken(form.scope?.replace(/\/\.default$/, '') ?? '');
    replyJson(response, { token_type: 'Bearer', expires_in: 3600, access_token: token });
  }

  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const tokenEndpoint = `${url}/${tenantId}/oauth2/v2.0/token`;

  const folder = await scratchFolder();
  await writeFiles(folder, { 'certificate.pem': tls.cert, 'key.pem': tls.key });
  const files = { certificate: join(folder, 'certificate.pem'), key: join(folder, 'key.pem') };
  const env = { AZURE_AUTHORITY_HOST: url, NODE_EXTRA_CA_CERTS: files.certificate };
  return { forms, tokenEndpoint, files, env };
}
