import type { TokenCredential } from '@azure/identity';
import { Fault } from '../../errors/fault.ts';
import { messageOf, SitewrightError } from '../../errors/sitewright-error.ts';
import { isLoopback } from '../../http/http.ts';

export type Settings = Record<string, string | undefined>;

/** Gives the bearer token for a site, or nothing when the site needs none. */
export type TokenSource = () => Promise<string | undefined>;

const whyNoSecret =
  'A client secret cannot work: Entra issues a token for it, but SharePoint refuses app-only ' +
  'tokens that were not obtained with a certificate or a managed identity.';

const howToSignIn =
  'Set SITEWRIGHT_TENANT_ID, SITEWRIGHT_CLIENT_ID and SITEWRIGHT_CERTIFICATE (or ' +
  'SITEWRIGHT_CERTIFICATE_PATH), or run in a function app that has a managed identity.';

// A credential caches its tokens, so it outlives one deployment.
const credentials = new WeakMap<Settings, Promise<TokenCredential | undefined>>();

export function tokenSource(site: string, settings: Settings): TokenSource {
  const url = new URL(site);
  return async () => {
    if (!credentials.has(settings)) credentials.set(settings, credentialFrom(settings));
    const credential = await credentials.get(settings);
    if (credential) return tokenFor(`${url.origin}/.default`, credential);
    if (isLoopback(url)) return undefined;
    throw settings.AZURE_CLIENT_SECRET
      ? new SitewrightError('client-secret', `${whyNoSecret} ${howToSignIn}`)
      : new SitewrightError(
          'no-credential',
          `There is no way to sign in to ${site}. ${howToSignIn}`,
        );
  };
}

async function credentialFrom(settings: Settings): Promise<TokenCredential | undefined> {
  if (settings.SITEWRIGHT_CERTIFICATE || settings.SITEWRIGHT_CERTIFICATE_PATH) {
    return certificateCredential(settings);
  }
  if (settings.SITEWRIGHT_CLIENT_SECRET) {
    throw new SitewrightError('client-secret', `${whyNoSecret} ${howToSignIn}`);
  }
  // Azure sets this in an app that has an identity. Without it, nothing is probed.
  if (!settings.IDENTITY_ENDPOINT) return undefined;
  const { ManagedIdentityCredential } = await import('@azure/identity');
  const clientId = settings.SITEWRIGHT_CLIENT_ID;
  return new ManagedIdentityCredential(clientId ? { clientId } : {});
}

async function certificateCredential(settings: Settings): Promise<TokenCredential> {
  const {
    SITEWRIGHT_TENANT_ID: tenantId,
    SITEWRIGHT_CLIENT_ID: clientId,
    SITEWRIGHT_CERTIFICATE: pem,
    SITEWRIGHT_CERTIFICATE_PATH: certificatePath = '',
    SITEWRIGHT_CERTIFICATE_PASSWORD: certificatePassword,
    AZURE_AUTHORITY_HOST: authorityHost,
  } = settings;
  if (!tenantId || !clientId) {
    throw new SitewrightError(
      'no-credential',
      'A certificate also needs SITEWRIGHT_TENANT_ID and SITEWRIGHT_CLIENT_ID.',
    );
  }
  // App settings lose line breaks, so the PEM may be given as base64.
  const certificate = pem?.includes('-----BEGIN')
    ? pem
    : Buffer.from(pem ?? '', 'base64').toString();
  const { ClientCertificateCredential } = await import('@azure/identity');
  const options = authorityHost ? { authorityHost, disableInstanceDiscovery: true } : {};
  return pem
    ? new ClientCertificateCredential(
        tenantId,
        clientId,
        { certificate, certificatePassword },
        options,
      )
    : new ClientCertificateCredential(
        tenantId,
        clientId,
        { certificatePath, certificatePassword },
        options,
      );
}

async function tokenFor(scope: string, credential: TokenCredential): Promise<string | undefined> {
  try {
    return (await credential.getToken(scope))?.token;
  } catch (thrown) {
    const message = messageOf(thrown);
    const code = /AADSTS\d+/.exec(message)?.[0];
    const offline = /network_error|ECONN|ETIMEDOUT|EAI_AGAIN/.test(message);
    throw new Fault({
      code,
      type: offline && !code ? 'SignInNetworkError' : 'SignInError',
      message,
    });
  }
}
