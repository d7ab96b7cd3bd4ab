// How SPMeta2 works out where things are.
import { concatenate, type Text } from '../../model/expression.ts';
import type { Entry } from './definition.ts';

/** What follows the parent's id. */
export function contentTypeSuffixOf(type: Entry): string | undefined {
  const id = type.guid('Id');
  return id ? `00${id.replaceAll('-', '').toUpperCase()}` : type.text('IdNumberValue');
}

/** Undefined when the parent is given by name. */
export function contentTypeIdOf(type: Entry): string | undefined {
  const [parent, suffix] = [type.text('ParentContentTypeId'), contentTypeSuffixOf(type)];
  return parent && suffix && parent + suffix;
}

const underLists = new Set([
  100, 103, 104, 105, 106, 107, 108, 140, 150, 201, 301, 302, 402, 600, 1200,
]);

export function listUrlOf(list: Entry): string | undefined {
  const [custom, url] = [list.text('CustomUrl'), list.text('Url')];
  if (custom || !url) return custom;
  const isPrefixed = !/_catalogs/i.test(url) && underLists.has(list.number('TemplateType') ?? 0);
  return isPrefixed ? `Lists/${url}` : url;
}

/** An address with `~sitecollection` and `~site`, and with its slashes tidied as SPMeta2 does. */
export function addressOf(written: string | undefined): Text | undefined {
  if (written === undefined) return undefined;
  const tidy = written
    .replaceAll('\\', '/')
    .replace(/(?<!:)\/{2,}/g, '/')
    .replace(/\/(?=~site)/gi, '')
    .replace(/(?<=.)\/$/, '');
  // At the root of a host a token is empty, and alone it would be no address at all.
  const parts = tidy.replace(/^~site(collection)?$/i, '$&/').split(/(~sitecollection|~site)/i);
  return concatenate(
    parts.map((part, index): Text => {
      if (index % 2 === 0) return part;
      return { $token: part.length > '~site'.length ? 'siteCollectionUrl' : 'siteUrl' };
    }),
  );
}
