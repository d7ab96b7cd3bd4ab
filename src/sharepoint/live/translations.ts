import { findLocale, languages } from '../../model/locales.ts';
import type { Site } from '../site.ts';
import type { CsomObject } from '../wire/csom.ts';
import { contentTypeAt } from './content-types.ts';
import { fieldAt, fieldsPath } from './fields.ts';
import { listAt, listPath } from './lists.ts';
import { web } from './web.ts';

/** A field or content type, of the web or of a list; a list; or, if empty, the web itself. */
export interface Translatable {
  list?: string;
  id?: string;
  contentType?: string;
}

export const translated = ['Title', 'Description'] as const;
export type Translated = (typeof translated)[number];

/** One text in one language. Null stands for no translation. */
export type Text = { tag: string; property: Translated; value: string | null };

export interface Translations {
  /** In every language but the web's own. */
  texts: Text[];
  write(texts: Text[]): Promise<void>;
}

interface Handle {
  path: string;
  open(web: CsomObject): CsomObject;
}

async function handleOf(
  { list, id, contentType }: Translatable,
  site: Site,
): Promise<Handle | undefined> {
  const liveList = list === undefined ? undefined : await listAt(list, site);
  if (list !== undefined && !liveList) return undefined;
  const owner: Handle = liveList
    ? {
        path: listPath(liveList.url, site),
        open: (root) => root.property('Lists').get('GetById', { guid: liveList.Id }),
      }
    : { path: 'web', open: (root) => root };
  if (id) {
    if (!(await fieldAt({ list, id }, site))) return undefined;
    return {
      path: `${fieldsPath(list, site)}('${id}')`,
      open: (root) => owner.open(root).property('Fields').get('GetById', { guid: id }),
    };
  }
  if (!contentType) return owner;
  const type = await contentTypeAt({ list, contentType }, site);
  return (
    type && {
      path: `${owner.path}/contenttypes('${type.StringId}')`,
      open: (root) => owner.open(root).property('ContentTypes').get('GetById', type.StringId),
    }
  );
}

/** Undefined if the object does not exist. */
export async function translationsOf(
  object: Translatable,
  site: Site,
): Promise<Translations | undefined> {
  const [handle, { Language }] = await Promise.all([handleOf(object, site), web(site)]);
  if (!handle) return undefined;
  const resourceOf = (property: Translated): string =>
    `${property === 'Title' && object.contentType ? 'Name' : property}Resource`;

  // `GetValueForUICulture` would not tell a missing translation from one that equals the original.
  const found = await site.remember(`translations of ${handle.path}`, () =>
    Promise.all(
      translated.map(async (property) => {
        const entries = await site.all<{ LCID: number; Value: string }>(
          `${handle.path}/${resourceOf(property)}/GetResourceEntries`,
        );
        return entries.flatMap(({ LCID, Value }): Text[] => {
          const tag = findLocale(LCID, languages)?.tag;
          return tag && Value && LCID !== Language ? [{ tag, property, value: Value }] : [];
        });
      }),
    ),
  );

  return {
    texts: found.flat(),
    async write(texts) {
      if (texts.length === 0) return;
      await site.wire.csom((root) => {
        const opened = handle.open(root);
        for (const { tag, property, value } of texts) {
          opened.property(resourceOf(property)).call('SetValueForUICulture', tag, value);
        }
        opened.call('Update', ...(object.contentType ? [false] : []));
      });
    },
  };
}
