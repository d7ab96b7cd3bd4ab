// A search configuration as separate entries, since an import adds to what is there.
import { childElements, type Element, parseXml, serialiseXml } from '../xml/xml.ts';

const query = 'SearchQueryConfigurationSettings';

/** What SharePoint sets by itself, beside ids and dates. */
const ownElements = /^(Owner|LastItemName|Version|BuiltIn)$/;
const madeUpText = /^([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\dT[\d:.+Z-]+)$/i;

function below(elements: Element[], name?: string): Element[] {
  return elements.flatMap(childElements).filter(({ localName }) => !name || localName === name);
}

interface Entry {
  /** Such as `Sources: Events`, or `Schema Mappings: 100000001`. */
  key: string;
  element: Element;
}

function entriesIn(root: Element): Entry[] {
  const named = (prefix: string, elements: Element[]): Entry[] =>
    elements.map((element, index) => {
      const [name] = ['Name', 'DisplayName', 'Title', 'Key', 'Id'].flatMap((key) =>
        below([element], key),
      );
      return { key: `${prefix}: ${name?.textContent?.trim() ?? index + 1}`, element };
    });
  return [
    ...below(below(below([root], query), query)).flatMap((group) =>
      named(group.localName ?? '', childElements(group)),
    ),
    ...below(below([root], 'SearchSchemaConfigurationSettings')).flatMap((group) =>
      named(`Schema ${group.localName}`, below(below([group], 'dictionary'))),
    ),
  ];
}

/** SharePoint cannot delete these. */
export function isSchemaEntry(key: string): boolean {
  return key.startsWith('Schema ');
}

/** The configuration with only the entries of these keys. */
export function withOnly(xml: string, keys: string[]): string {
  const root = parseXml(xml.trim());
  for (const { key, element } of entriesIn(root)) {
    if (!keys.includes(key)) element.parentNode?.removeChild(element);
  }
  return serialiseXml(root);
}

/** For each entry, a configuration that holds it alone. */
export function splitConfiguration(xml: string): Record<string, string> {
  const root = parseXml(xml.trim());
  const entries = entriesIn(root).map((entry) => ({ ...entry, parent: entry.element.parentNode }));
  for (const { element, parent } of entries) parent?.removeChild(element);
  return Object.fromEntries(
    entries.map(({ key, element, parent }) => {
      parent?.appendChild(element);
      const alone = serialiseXml(root).replace(/>\s*\n\s*</g, '><');
      parent?.removeChild(element);
      return [key, alone];
    }),
  );
}

function factsOf(element: Element, path: string): string[] {
  if (ownElements.test(element.localName ?? '')) return [];
  const children = childElements(element);
  if (children.length > 0)
    return children.flatMap((child) => factsOf(child, `${path}/${child.localName}`));
  const text = element.textContent?.trim() ?? '';
  return text && !madeUpText.test(text) ? [`${path}=${text}`] : [];
}

/** An export has other prefixes, ids and dates than what was imported. */
export function sameEntries(a: string, b: string): boolean {
  const [x, y] = [a, b].map((xml) =>
    entriesIn(parseXml(xml))
      .flatMap(({ key, element }) => factsOf(element, key))
      .toSorted()
      .join('\n'),
  );
  return x === y;
}
