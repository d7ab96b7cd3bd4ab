import { createSecureContext, rootCertificates, type SecureContextOptions } from 'node:tls';
import { hresults } from '../../errors/hresult.ts';
import { messageOf } from '../../errors/sitewright-error.ts';
import { show } from '../../model/wording.ts';
import type { Settings } from '../outside.ts';
import { fail } from '../step-error.ts';
import type { Call } from './call.ts';

/** Not the prefix of secrets, which a package could read, and so send the key elsewhere. */
function settingFor(...names: string[]): string {
  const suffix = names.join('_').toUpperCase().replace(/\W+/g, '_');
  return `SITEWRIGHT_CLIENT_CERTIFICATE_${suffix}`;
}

/** App settings lose line breaks, so anything may be given as base64. */
function bytesOf(setting: string): Buffer {
  return Buffer.from(setting, setting.includes('-----BEGIN') ? 'utf8' : 'base64');
}

export function clientCertificate(call: Call, settings: Settings): SecureContextOptions {
  const { certificateName: name, certificateStore: store } = call;
  if (!name) return {};
  const candidates = [...(store ? [settingFor(store, name)] : []), settingFor(name)];
  const setting = candidates.find((each) => settings[each]);
  if (!setting) {
    const message = `There is no client certificate ${show(name)}. Put it into the setting ${settingFor(name)}.`;
    fail(hresults.certificateRefused, message);
  }
  const bytes = bytesOf(settings[setting] ?? '');
  const options = {
    ...(bytes.includes('-----BEGIN') ? { cert: bytes, key: bytes } : { pfx: bytes }),
    passphrase: settings[`${setting}_PASSWORD`],
  };
  try {
    createSecureContext(options);
    return options;
  } catch (thrown) {
    const message = `Could not read ${setting} (${messageOf(thrown)}). Expected a certificate with its key, as PEM or as a PFX in base64, and any password in ${setting}_PASSWORD.`;
    return fail(hresults.certificateRefused, message);
  }
}

/** The usual authorities, and those of the organisation's own servers. */
export function trustedCertificates(settings: Settings): SecureContextOptions {
  const own = settings.SITEWRIGHT_TRUSTED_CERTIFICATES;
  return own ? { ca: [...rootCertificates, bytesOf(own)] } : {};
}
