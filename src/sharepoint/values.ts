import type { Json, Values } from '../engine/resource.ts';
import { childElements, type Element, escapeXml, parseFragment } from '../xml/xml.ts';

/** Leaves out what the model leaves out. */
export function stated(values: Record<string, Json | undefined>): Values {
  return Object.fromEntries(
    Object.entries(values).filter((entry): entry is [string, Json] => entry[1] !== undefined),
  );
}

export function pick<Key extends string>(
  from: Partial<Record<Key, Json>>,
  keys: readonly Key[],
): Values {
  return stated(Object.fromEntries(keys.map((key) => [key, from[key]])));
}

export function asText(value: Json | undefined): string {
  return typeof value === 'string' ? value : '';
}

export function asTexts(value: Json | undefined): string[] {
  return Array.isArray(value) ? value.map(asText) : [];
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** For comparing text: SharePoint does not tell empty from unset, and rewrites line breaks. */
export function sameText(a: Json, b: Json): boolean {
  const plain = (value: Json): Json =>
    typeof value === 'string' ? value.replaceAll('\r\n', '\n') : (value ?? '');
  return plain(a) === plain(b);
}

/** One spelling for XML that means the same, since SharePoint re-serialises what it is sent. */
export function canonicalXml(element: Element): string {
  const attributes = Array.from(element.attributes)
    .filter(({ name, value }) => !(name === 'xmlns' && value === ''))
    .map(({ name, value }) => {
      const spelling = /^(true|false)$/i.test(value) ? value.toUpperCase() : value;
      return ` ${name}="${escapeXml(spelling)}"`;
    });
  const start = element.tagName + attributes.toSorted().join('');
  const content = canonicalContent(element);
  return content ? `<${start}>${content}</${element.tagName}>` : `<${start} />`;
}

function canonicalContent(element: Element): string {
  if (childElements(element).length === 0) return escapeXml(element.textContent ?? '');
  const parts = Array.from(element.childNodes).map((node) => {
    if (node.nodeType === node.ELEMENT_NODE) return canonicalXml(node as Element);
    const text = node.nodeType === node.COMMENT_NODE ? '' : (node.textContent ?? '');
    return text.trim() ? escapeXml(text) : '';
  });
  return parts.join('');
}

export function canonicalFragment(xml: string): string {
  return canonicalContent(parseFragment(xml.trim()));
}

/** The values with every text in them changed, however deep it lies. */
export function mapTexts(
  values: Values,
  change: (text: string, property: string) => string,
): Values {
  const visit = (value: Json, property: string): Json => {
    if (typeof value === 'string') return change(value, property);
    if (Array.isArray(value)) return value.map((item) => visit(item, property));
    return typeof value === 'object' && value !== null ? mapTexts(value, change) : value;
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, visit(value, key)]));
}
