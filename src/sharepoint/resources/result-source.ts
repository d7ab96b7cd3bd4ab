// A result source has no API of its own: it is an entry of the search configuration.
import type { Values } from '../../engine/resource.ts';
import { deriveGuid } from '../../model/ids.ts';
import { type ResultSourceDefinition, searchProviderId } from '../../model/kinds/upkeep.ts';
import { childNamed } from '../../xml/children.ts';
import { childElements, type Element, escapeXml, parseXml, serialiseXml } from '../../xml/xml.ts';
import type { Describer } from '../describer.ts';
import { siteCollection } from '../live/web.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, sameName, sameText, stated } from '../values.ts';
import { searchConfiguration } from './search-configuration.ts';

const level = 'SiteCollection';
const search = 'http://schemas.datacontract.org/2004/07/Microsoft.Office.Server.Search';
const knownTypes = 'http://www.microsoft.com/sharepoint/search/KnownTypes/2008/08';
const schemaInstance = 'http://www.w3.org/2001/XMLSchema-instance';

/** The elements that lead from a source to each of its values. */
const places = {
  Description: ['Description'],
  ProviderId: ['ProviderId'],
  Query: ['QueryTransform', '_QueryTemplate'],
};

export const describeResultSource: Describer = (node) => {
  const { name, description, query, provider } = node.definition as ResultSourceDefinition;
  return {
    target: {
      kind: 'resultSource',
      id: `resultSource:${name.toLowerCase()}`,
      key: name,
      address: { name },
      values: stated({
        Description: description,
        Query: query,
        ProviderId: provider && searchProviderId(provider),
      }),
      initial: stated({ Query: '{searchTerms}', ProviderId: searchProviderId() }),
    },
  };
};

/** The serialiser that reads it wants each element's members in alphabetical order. */
function blankSource(id: string, name: string): string {
  return `<SearchConfigurationSettings xmlns="${search}.Portability">
    <SearchQueryConfigurationSettings><SearchQueryConfigurationSettings>
      <Sources xmlns:q="${search}.Administration.Query"><q:Source>
        <q:Active>true</q:Active>
        <q:Description />
        <q:Id>${id}</q:Id>
        <q:Name>${escapeXml(name)}</q:Name>
        <q:ProviderId />
        <q:QueryTransform xmlns:k="${knownTypes}">
          <k:ParentType>Source</k:ParentType>
          <k:_IsReadOnly>true</k:_IsReadOnly>
          <k:_QueryTemplate />
        </q:QueryTransform>
      </q:Source></Sources>
    </SearchQueryConfigurationSettings></SearchQueryConfigurationSettings>
  </SearchConfigurationSettings>`;
}

/** Its key in the configuration, and a configuration that holds it alone. */
async function entryOf(name: string, site: Site): Promise<[string, string] | undefined> {
  const entries = Object.entries((await searchConfiguration.read({ level, xml: '' }, site)) ?? {});
  const found = entries.find(([key]) => sameName(key, `Sources: ${name}`));
  return found && [found[0], asText(found[1])];
}

/** Adds a member that is missing, at its place in the alphabet. */
function ensureChild(parent: Element, name: string): Element {
  const found = childNamed(parent, name);
  if (found) return found;
  const { ownerDocument, namespaceURI } = parent;
  const made = ownerDocument?.createElementNS(
    name.startsWith('_') ? knownTypes : namespaceURI,
    name,
  );
  const next = childElements(parent).find(({ localName }) => (localName ?? '') > name);
  return parent.insertBefore(made as Element, next ?? null) as Element;
}

function sourceIn(configuration: Element): Element {
  return configuration.getElementsByTagNameNS('*', 'Source').item(0) as Element;
}

function valuesIn(xml: string): Values {
  const source = sourceIn(parseXml(xml));
  return Object.fromEntries(
    Object.entries(places).map(([property, path]) => [
      property,
      path.reduce<Element | undefined>(childNamed, source)?.textContent ?? '',
    ]),
  );
}

/** An import replaces the whole source, so all that a model cannot say is sent back as it is. */
function withValues(xml: string, values: Values): string {
  const configuration = parseXml(xml);
  for (const [property, path] of Object.entries(places)) {
    if (!(property in values)) continue;
    const element = path.reduce(ensureChild, sourceIn(configuration));
    element.removeAttributeNS(schemaInstance, 'nil');
    element.textContent = asText(values[property]);
  }
  return serialiseXml(configuration);
}

async function write({ name }: { name: string }, values: Values, site: Site): Promise<void> {
  const [entry, collection] = await Promise.all([entryOf(name, site), siteCollection(site)]);
  const id = deriveGuid(`resultSource:${collection.Id}/${name}`);
  const xml = withValues(entry?.[1] ?? blankSource(id, name), values);
  await searchConfiguration.update({ level, xml }, { [`Sources: ${name}`]: xml }, site);
}

export const resultSource: SiteResource<{ name: string }> = {
  kind: 'resultSource',
  label: 'result source',
  same: (_property, a, b) => sameText(a, b),
  create: write,
  update: write,

  async read({ name }, site) {
    const entry = await entryOf(name, site);
    return entry && valuesIn(entry[1]);
  },

  async remove({ name }, site) {
    const [key, xml] = (await entryOf(name, site)) ?? [];
    if (key && xml) await searchConfiguration.update({ level, xml }, { [key]: null }, site);
  },
};
