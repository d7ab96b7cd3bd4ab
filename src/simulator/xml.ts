import { SaxesParser } from 'saxes';
import { ServiceError } from './errors.ts';

/** An element as plain, immutable data, so that sites can share it and save it as JSON. */
export interface Xml {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (Xml | string)[];
}

type Attributes = Readonly<Record<string, string | undefined>>;

const maxDepth = 256;

export function element(
  name: string,
  attributes: Attributes = {},
  children: Xml['children'] = [],
): Xml {
  const present = Object.entries(attributes).filter(
    (entry): entry is [string, string] => entry[1] !== undefined,
  );
  return { name, attributes: Object.fromEntries(present), children };
}

/** Like SharePoint, keeps neither comments nor the white space between elements. */
export function parseXml(text: string): Xml {
  const parser = new SaxesParser();
  const open: (Xml | string)[][] = [[]];
  const addText = (value: string): void => {
    if (open.length > 1) open.at(-1)?.push(value);
  };
  const fail = (message: string): never => {
    throw new ServiceError(400, -2146232000, 'System.Xml.XmlException', message);
  };

  parser.on('error', (error) => fail(error.message));
  parser.on('doctype', () => fail('DTD is prohibited in this XML document.'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', () => open.push([]) > maxDepth && fail('The XML is nested too deeply.'));
  parser.on('closetag', ({ name, attributes }) => {
    const nodes = open.pop() ?? [];
    const isLeaf = nodes.every((node) => typeof node === 'string');
    const children = isLeaf
      ? nodes
      : nodes.filter((node) => typeof node !== 'string' || node.trim());
    open.at(-1)?.push({ name, attributes: { ...attributes }, children });
  });
  parser.write(text).close();
  return open[0]?.[0] as Xml;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function escapeAttribute(text: string): string {
  return escapeText(text)
    .replaceAll('"', '&quot;')
    .replace(/[\t\n\r]/g, (space) => `&#x${space.charCodeAt(0).toString(16).toUpperCase()};`);
}

export function writeXml(node: Xml | string): string {
  if (typeof node === 'string') return escapeText(node);
  let start = `<${node.name}`;
  for (const [name, value] of Object.entries(node.attributes)) {
    start += ` ${name}="${escapeAttribute(value)}"`;
  }
  return node.children.length ? `${start}>${innerXml(node)}</${node.name}>` : `${start} />`;
}

export function innerXml(node: Xml): string {
  return node.children.map(writeXml).join('');
}

/** Parses any number of nodes, such as the inside of a view's query. */
export function parseNodes(text: string): Xml['children'] {
  return text.trim() ? parseXml(`<Nodes>${text}</Nodes>`).children : [];
}

export function elementsOf(node: Xml | undefined): Xml[] {
  return node?.children.filter((child) => typeof child !== 'string') ?? [];
}

export function childOf(node: Xml | undefined, name: string): Xml | undefined {
  return elementsOf(node).find((child) => child.name === name);
}

export function textOf(node: Xml): string {
  return node.children.map((child) => (typeof child === 'string' ? child : textOf(child))).join('');
}

export function childText(node: Xml, name: string): string | undefined {
  const child = childOf(node, name);
  return child && textOf(child);
}

export function isTrue(node: Xml, attribute: string, fallback = false): boolean {
  const value = node.attributes[attribute];
  return value === undefined ? fallback : value.toUpperCase() === 'TRUE';
}

export function flagText(value: unknown): string {
  return value ? 'TRUE' : 'FALSE';
}

/** `undefined` removes an attribute. */
export function withAttributes(node: Xml, changes: Attributes): Xml {
  return element(node.name, { ...node.attributes, ...changes }, node.children);
}

/** Replaces the child of that name where it stands; `undefined` removes it. */
export function withChild(node: Xml, name: string, child: Xml | undefined): Xml {
  const existing = childOf(node, name);
  const replacement = child ? [child] : [];
  const children = existing
    ? node.children.flatMap((other) => (other === existing ? replacement : [other]))
    : [...node.children, ...replacement];
  return { ...node, children };
}
