import type { Json, Values } from '../engine/resource.ts';
import { error } from '../errors/diagnostic.ts';
import { isExpression, partsOf, type Text, type Token } from '../model/expression.ts';
import { kindNamed } from '../model/kinds.ts';
import { type ModelNode, sourceOf } from '../model/node.ts';
import { escapeXml } from '../xml/xml.ts';
import type { Scope } from './describer.ts';
import { listAt } from './live/lists.ts';
import { siteCollection, web } from './live/web.ts';
import { secretMark, unsetSecret } from './secrets.ts';
import type { Site } from './site.ts';
import { mapTexts } from './values.ts';

// The id of a list that is still to be created is carried as a mark, made of characters that no
// model may contain.
const listMarks = /\uFDD0list:([\w-]*)\uFDD1/g;

function decode(mark: string): string {
  return Buffer.from(mark, 'base64url').toString();
}

export function listIdOf(url: string, { names }: Scope): string {
  return names.liveList(url)?.Id ?? `\uFDD0list:${Buffer.from(url).toString('base64url')}\uFDD1`;
}

/** The URLs of the lists whose ids the values are waiting for. */
export function awaitedLists(values: Json): string[] {
  return [...JSON.stringify(values).matchAll(listMarks)].map(([, mark = '']) => decode(mark));
}

export async function fillListIds(values: Values, site: Site): Promise<Values> {
  const ids = new Map<string, string | undefined>();
  for (const url of awaitedLists(values)) ids.set(url, (await listAt(url, site))?.Id);
  if (ids.size === 0) return values;
  return mapTexts(values, (text) =>
    text.replace(listMarks, (whole, mark: string) => ids.get(decode(mark)) ?? whole),
  );
}

/** A node with its tokens, and those of its children, turned into text. */
export async function expandTokens(node: ModelNode, scope: Scope): Promise<ModelNode> {
  const properties = kindNamed(node.kind)?.shape.properties ?? {};
  const definition = { ...node.definition };
  for (const [property, value] of Object.entries(definition)) {
    const place = { node, property, isXml: 'contentMediaType' in (properties[property] ?? {}) };
    const expand = async (item: unknown): Promise<unknown> =>
      isExpression(item) ? expandText(item, place, scope) : item;
    definition[property] = await (Array.isArray(value)
      ? Promise.all(value.map(expand))
      : expand(value));
  }
  const children = await Promise.all(node.children.map((child) => expandTokens(child, scope)));
  return { ...node, definition, children };
}

interface Place {
  node: ModelNode;
  property: string;
  isXml: boolean;
}

async function expandText(text: Text, place: Place, scope: Scope): Promise<string> {
  const parts = partsOf(text).map(async (part) => {
    if (typeof part === 'string') return part;
    if ('$param' in part) throw new Error(`The parameter ${part.$param} has not been applied.`);
    const value = await valueOf(part, place, scope);
    return place.isXml ? escapeXml(value) : value;
  });
  return (await Promise.all(parts)).join('');
}

async function valueOf(token: Token, place: Place, scope: Scope): Promise<string> {
  const { site, names } = scope;
  const source = sourceOf(place.node, place.property);
  switch (token.$token) {
    case 'siteUrl':
      return site.path;
    case 'siteId':
      return (await web(site)).Id;
    case 'siteTitle':
      return (await web(site)).Title;
    case 'siteCollectionUrl':
      return (await siteCollection(site)).ServerRelativeUrl.replace(/\/$/, '');
    case 'siteCollectionId':
      return (await siteCollection(site)).Id;
    case 'hostUrl':
      return new URL(site.url).origin;
    case 'hostName':
      return new URL(site.url).host;
    case 'secret':
      if (site.settings[token.of] === undefined) {
        scope.report(error('missing-secret', unsetSecret(token.of), source));
      }
      return secretMark(token.of);
    default: {
      const reference = await expandText(token.of, { ...place, isXml: false }, scope);
      const url = names.list(reference);
      if (url !== undefined) return token.$token === 'listId' ? listIdOf(url, scope) : url;
      const message = `Neither the model nor the site has the list "${reference}".`;
      scope.report(error('unknown-reference', message, source));
      return '';
    }
  }
}
