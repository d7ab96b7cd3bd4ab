// A page's controls are HTML on its list item, and JSON in the pages API.
import { badArgument } from '../errors.ts';
import { asText, isValues, type Json, tryParseJson, type Values } from '../json.ts';

const entities: [string, string][] = [
  ['&', '&amp;'],
  ['"', '&quot;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['{', '&#123;'],
  ['}', '&#125;'],
  [':', '&#58;'],
];

function pack(value: Json): string {
  return entities.reduce((text, [from, to]) => text.replaceAll(from, to), JSON.stringify(value));
}

function unpack(packed: string): Values {
  const json = entities.reduceRight((text, [to, from]) => text.replaceAll(from, to), packed);
  return JSON.parse(json) as Values;
}

/** Unverified: how text is respelled. The service also drops whatever it does not allow. */
function respell(html: string): string {
  return html
    .replace(/<script\b[^]*?<\/script>/gi, '')
    .replace(/<(br|hr)\s*\/>/gi, '<$1>')
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replaceAll('\u00A0', '&nbsp;');
}

const opening =
  '<div data-sp-canvascontrol="" data-sp-canvasdataversion="1.0" data-sp-controldata="';

function controlHtml({ innerHTML, webPartData, ...data }: Values): string {
  let inner = '';
  if (data.controlType === 4) inner = `<div data-sp-rte="">${respell(asText(innerHTML))}</div>`;
  if (isValues(webPartData)) {
    const given = webPartData.serverProcessedContent;
    const maps = { htmlStrings: {}, searchablePlainTexts: {}, imageSources: {}, links: {} };
    const serverProcessedContent = { ...maps, ...(isValues(given) && given) };
    inner = `<div data-sp-webpart="" data-sp-webpartdata="${pack({ ...webPartData, serverProcessedContent })}"></div>`;
  }
  return `${opening}${pack(data)}">${inner}</div>`;
}

/** Null for a page without controls. */
export function canvasToHtml(json: string): string | null {
  const parsed = tryParseJson(json || 'null');
  const controls = parsed === null ? [] : parsed;
  if (!Array.isArray(controls) || !controls.every(isValues))
    throw badArgument('The content of the page is not a list of controls.');
  return controls.length > 0 ? `<div>${controls.map(controlHtml).join('')}</div>` : null;
}

export function canvasToJson(html: string): string | null {
  const parts = html
    .replace(/<\/div>$/, '')
    .split(opening)
    .slice(1);
  const controls = parts.map((part) => {
    const [, data = '{}', inner = ''] = /^([^"]*)">([^]*)<\/div>$/.exec(part) ?? [];
    const innerHTML = /^<div data-sp-rte="">([^]*)<\/div>$/.exec(inner)?.[1];
    const webPart = /^<div data-sp-webpart="" data-sp-webpartdata="([^"]*)"/.exec(inner)?.[1];
    return {
      ...unpack(data),
      ...(innerHTML !== undefined && { innerHTML }),
      ...(webPart && { webPartData: unpack(webPart) }),
    };
  });
  return controls.length > 0 ? JSON.stringify(controls) : null;
}
