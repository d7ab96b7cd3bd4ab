import { type Text, type Translatable, translationsOf } from './live/translations.ts';
import type { SiteResource } from './site.ts';

/** They have no recycle bin, and their addresses are `Translatable` as they are. */
const kinds = ['field', 'listField', 'contentType', 'contentTypeBinding'];

/** Makes a removed field or content type come back with the translations that it had. */
export function keepingTranslations(resource: SiteResource<unknown>): SiteResource<unknown> {
  if (!kinds.includes(resource.kind)) return resource;
  return {
    ...resource,
    async backup(address, site) {
      const [own = {}, live] = await Promise.all([
        resource.backup?.(address, site),
        translationsOf(address as Translatable, site),
      ]);
      return live?.texts.length ? { ...own, translations: live.texts } : own;
    },
    async create(address, { translations, ...values }, site) {
      await resource.create?.(address, values, site);
      if (!translations) return;
      await (await translationsOf(address as Translatable, site))?.write(translations as Text[]);
    },
  };
}
