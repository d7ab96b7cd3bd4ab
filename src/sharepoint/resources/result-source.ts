// A result source has no API of its own: it is an entry of the search configuration.
import type { Values } from '../../engine/resource.ts';
import { deriveGuid } from '../../model/ids.ts';
import { type ResultSourceDefinition, searchProviderId } from '../../model/kinds/upkeep.ts';
import { escapeXml, parseXml } from '../../xml/xml.ts';
import type { Describer } from '../describer.ts';
import { siteCollection } from '../live/web.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, sameName, sameText, stated } from '../values.ts';
import { searchConfiguration } from './search-configuration.ts';

const level = 'SiteCollection';
const search = 'http://schemas.datacontract.org/2004/07/Microsoft.Office.Server.Search';
const knownTypes = 'http://www.microsoft.com/sharepoint/search/KnownTypes/2008/08';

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
function configurationWith(source: Values): string {
  const [id, name, description, provider, query] = [
    source.Id,
    source.Name,
    source.Description,
    source.ProviderId,
    source.Query,
  ].map((value) => escapeXml(asText(value)));
  return `<SearchConfigurationSettings xmlns="${search}.Portability">
    <SearchQueryConfigurationSettings><SearchQueryConfigurationSettings>
      <Sources xmlns:q="${search}.Administration.Query"><q:Source>
        <q:Active>true</q:Active>
        <q:Description>${description}</q:Description>
        <q:Id>${id}</q:Id>
        <q:Name>${name}</q:Name>
        <q:ProviderId>${provider}</q:ProviderId>
        <q:QueryTransform xmlns:k="${knownTypes}">
          <k:ParentType>Source</k:ParentType>
          <k:_IsReadOnly>true</k:_IsReadOnly>
          <k:_QueryTemplate>${query}</k:_QueryTemplate>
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

function valuesIn(xml: string): Values {
  const [source] = Array.from(parseXml(xml).getElementsByTagNameNS('*', 'Source'));
  const own = (name: string): string =>
    Array.from(source?.getElementsByTagNameNS('*', name) ?? []).find(
      ({ parentNode }) => parentNode === source,
    )?.textContent ?? '';
  return {
    ...Object.fromEntries(['Id', 'Name', 'Description', 'ProviderId'].map((n) => [n, own(n)])),
    Query: source?.getElementsByTagNameNS('*', '_QueryTemplate').item(0)?.textContent ?? '',
  };
}

async function write({ name }: { name: string }, values: Values, site: Site): Promise<void> {
  const [entry, collection] = await Promise.all([entryOf(name, site), siteCollection(site)]);
  const Id = deriveGuid(`resultSource:${collection.Id}/${name}`);
  const xml = configurationWith({
    ...(entry ? valuesIn(entry[1]) : { Id, Name: name }),
    ...values,
  });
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
    if (!entry) return undefined;
    const { Id: _id, Name: _name, ...values } = valuesIn(entry[1]);
    return values;
  },

  async remove({ name }, site) {
    const [key, xml] = (await entryOf(name, site)) ?? [];
    if (key && xml) await searchConfiguration.update({ level, xml }, { [key]: null }, site);
  },
};
