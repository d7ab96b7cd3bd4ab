import { isDeepStrictEqual } from 'node:util';
import type { Json, Values } from '../engine/resource.ts';
import { Fault } from '../errors/fault.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { isSecretSetting } from '../model/expression.ts';
import { escapeXml } from '../xml/xml.ts';
import { awaitedIn } from './marks.ts';
import type { SiteResource } from './site.ts';
import { mapTexts } from './values.ts';
import type { Settings } from './wire/credentials.ts';

const marks = /\uFDD0secret:(\w+)\uFDD1/g;

/** Anything shorter would be found inside ordinary text. */
export const shortestSought = 6;

export function secretMark(setting: string): string {
  return `\uFDD0secret:${setting}\uFDD1`;
}

export function unsetSecret(setting: string): string {
  return `The setting ${setting} should hold a secret, but is not set where the deployment runs.`;
}

/**
 * Lets a resource work with secrets while the engine sees only marks, so that no plan, journal
 * or record can hold one.
 */
export function withSecrets(
  resource: SiteResource<unknown>,
  settings: Settings,
): SiteResource<unknown> {
  const secrets = Object.entries(settings).flatMap(([name, value = '']) =>
    isSecretSetting(name) && value.length >= shortestSought ? [{ name, value }] : [],
  );
  const spell = (secret: string, property: string): string =>
    resource.holdsXml?.(property) ? escapeXml(secret) : secret;

  const reveal = (values: Values): Values =>
    mapTexts(values, (text, property) =>
      text.replace(marks, (_, name: string) => {
        const secret = isSecretSetting(name) ? settings[name] : undefined;
        if (secret === undefined) throw new SitewrightError('missing-secret', unsetSecret(name));
        return spell(secret, property);
      }),
    );

  const hide = (values: Values): Values =>
    mapTexts(values, (text, property) =>
      secrets.reduce(
        (result, { name, value }) => result.replaceAll(spell(value, property), secretMark(name)),
        text,
      ),
    );

  const redact = (thrown: unknown): never => {
    if (!(thrown instanceof Fault)) throw thrown;
    const message = secrets.reduce(
      (text, { value }) => text.replaceAll(value, '***').replaceAll(escapeXml(value), '***'),
      thrown.original.message,
    );
    throw new Fault({ ...thrown.original, message }, thrown.details);
  };

  /** What is sent holds no mark of any sort. */
  const forWriting = (values: Values): Values => {
    const [awaited] = awaitedIn(values);
    if (!awaited) return reveal(values);
    const message = `It needs the id of ${awaited.subject.key}, which is not on the site.`;
    throw new SitewrightError('unknown-reference', message);
  };

  const wrapped: SiteResource<unknown> = {
    ...resource,
    async read(address, site) {
      const values = await resource.read(address, site);
      return values && secrets.length > 0 ? hide(values) : values;
    },
    update: (address, values, site) =>
      resource.update(address, forWriting(values), site).catch(redact),
    backup: async (address, site) => hide((await resource.backup?.(address, site)) ?? {}),
    same(property, a, b) {
      const plain = (value: Json): Json => reveal({ [property]: value })[property] ?? null;
      const [x, y] = [plain(a), plain(b)];
      return isDeepStrictEqual(x, y) || resource.same?.(property, x, y) === true;
    },
  };
  if (resource.create) {
    wrapped.create = async (address, values, site) =>
      resource.create?.(address, forWriting(values), site).catch(redact);
  }
  return wrapped;
}
