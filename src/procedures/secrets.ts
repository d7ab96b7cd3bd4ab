import type { Json } from '../engine/resource.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { isSecretSetting } from '../model/expression.ts';
import { escapeXml } from '../xml/xml.ts';
import type { Settings } from './outside.ts';

const inXmlText = (text: string): string => text.replace(/[&<>]/g, escapeXml);

/** The ways in which a secret is written into a call, and so may come back in a reply. */
const spellings: Record<string, (secret: string) => string> = {
  url: encodeURIComponent,
  form: (secret) => new URLSearchParams({ a: secret }).toString().slice(2),
  json: (secret) => JSON.stringify(secret).slice(1, -1),
  xml: escapeXml,
  attribute: (secret) => inXmlText(secret).replaceAll('"', '&quot;'),
  text: inXmlText,
  // Last, so that it wins where spellings are alike.
  plain: (secret) => secret,
};

/** A shorter one would be found inside ordinary text, so it is sought only once it is used. */
const shortestSought = 6;

function mapStrings(value: unknown, change: (text: string) => string): unknown {
  const replacer = (_: string, member: unknown): unknown =>
    typeof member === 'string' ? change(member) : member;
  return JSON.parse(JSON.stringify(value, replacer));
}

/** Steps work with secrets as they are. Whatever is stored or shown passes through here first. */
export class Secrets {
  readonly #settings: Settings;
  /** The mark for each text that gives a secret away. */
  readonly #marks = new Map<string, string>();

  constructor(settings: Settings) {
    this.#settings = settings;
    for (const [name, value = ''] of Object.entries(settings)) {
      if (isSecretSetting(name) && value.length >= shortestSought) this.read(name);
    }
  }

  read(name: string): string {
    const secret = isSecretSetting(name) ? this.#settings[name] : undefined;
    if (secret === undefined) {
      const message = `The setting ${name} should hold a secret, but is not set where the steps run.`;
      throw new SitewrightError('missing-secret', message);
    }
    for (const [way, spell] of Object.entries(spellings)) {
      if (secret) this.#marks.set(spell(secret), `\uFDD0${way}:${name}\uFDD1`);
    }
    return secret;
  }

  /** For messages. */
  redact<T extends object | string>(value: T): T {
    return mapStrings(
      value,
      this.#replacer(() => '***'),
    ) as T;
  }

  /** For storing: each secret becomes a mark that names its setting. */
  seal(value: object): Json {
    const hide = this.#replacer((found) => this.#marks.get(found) ?? '');
    // A reply must not be able to bring marks of its own.
    return mapStrings(value, (text) => hide(text.replace(/[\uFDD0\uFDD1]/g, '\uFFFD'))) as Json;
  }

  unseal<T>(sealed: Json): T {
    const reveal = (_: string, way: string, name: string): string =>
      spellings[way]?.(this.read(name)) ?? '';
    return mapStrings(sealed, (text) => text.replace(/\uFDD0(\w+):(\w+)\uFDD1/g, reveal)) as T;
  }

  #replacer(replacement: (found: string) => string): (text: string) => string {
    if (this.#marks.size === 0) return (text) => text;
    const longestFirst = [...this.#marks.keys()].sort((a, b) => b.length - a.length);
    const escaped = longestFirst.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    const pattern = new RegExp(escaped.join('|'), 'g');
    return (text) => text.replace(pattern, replacement);
  }
}
