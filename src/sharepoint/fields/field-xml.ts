import type { Json, Values } from '../../engine/resource.ts';
import { normaliseGuid } from '../../model/ids.ts';
import { childElements, type Element, escapeXml, parseXml } from '../../xml/xml.ts';
import { asText, asTexts, canonicalXml, sameText } from '../values.ts';
import { plainFormula } from './formula.ts';

// A field's values are its XML taken apart: `Required` is an attribute, `<Default>` an element.

/** SharePoint writes these itself, and refuses a stale `Version`. */
const serverMade = /^(Version|ColName\d*|RowOrdinal\d*|xmlns)$/;
const textElements = new Set(['<Default>', '<DefaultFormula>', '<Formula>']);

function valueOf(child: Element): Json {
  const key = `<${child.tagName}>`;
  if (key === '<CHOICES>') return childElements(child).map((choice) => choice.textContent ?? '');
  return textElements.has(key) ? (child.textContent ?? '') : canonicalXml(child);
}

export function parseFieldXml(xml: string): Values {
  const field = parseXml(xml.trim());
  const values: Values = {};
  for (const { name, value } of Array.from(field.attributes)) {
    if (!serverMade.test(name)) values[name] = value;
  }
  for (const child of childElements(field)) values[`<${child.tagName}>`] = valueOf(child);
  return values;
}

function elementFor(key: string, value: Json): string {
  const wrap = (content: string): string => `${key}${content}</${key.slice(1)}`;
  if (key === '<CHOICES>') {
    const choices = asTexts(value).map((choice) => `<CHOICE>${escapeXml(choice)}</CHOICE>`);
    return wrap(choices.join(''));
  }
  return isXmlValue(key) ? asText(value) : wrap(escapeXml(asText(value)));
}

export function isXmlValue(key: string): boolean {
  return key.startsWith('<') && key !== '<CHOICES>' && !textElements.has(key);
}

export function buildFieldXml(values: Values): string {
  const present = Object.entries(values).filter(([, value]) => value !== null);
  const attributes = present
    .filter(([key]) => !key.startsWith('<'))
    .map(([key, value]) => ` ${key}="${escapeXml(asText(value))}"`);
  const children = present
    .filter(([key]) => key.startsWith('<'))
    .map(([key, value]) => elementFor(key, value));
  return `<Field${attributes.join('')}>${children.join('')}</Field>`;
}

/** What SharePoint assumes when an attribute is missing. */
const assumed: Record<string, string> = {
  Required: 'FALSE',
  Hidden: 'FALSE',
  ReadOnly: 'FALSE',
  Sealed: 'FALSE',
  Indexed: 'FALSE',
  EnforceUniqueValues: 'FALSE',
  AppendOnly: 'FALSE',
  RichText: 'FALSE',
  Percentage: 'FALSE',
  FillInChoice: 'FALSE',
  Mult: 'FALSE',
  MaxLength: '255',
};

const freeText = new Set(['DisplayName', 'Description', 'Group', '<Default>']);

function meaning(property: string, value: Json): Json {
  if (Array.isArray(value)) return value.length > 0 ? JSON.stringify(value) : '';
  const text = asText(value ?? assumed[property]);
  if (property === '<Formula>' || property === '<DefaultFormula>') return plainFormula(text);
  if (freeText.has(property)) return text;
  return normaliseGuid(text) ?? (/^(true|false)$/i.test(text) ? text.toUpperCase() : text);
}

export function sameFieldValue(property: string, a: Json, b: Json): boolean {
  return sameText(meaning(property, a), meaning(property, b));
}
