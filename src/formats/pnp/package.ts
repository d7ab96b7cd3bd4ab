// A .pnp file is a zip archive. Its template and side files lie under Files/, either by their own
// paths or under made-up names that a files map translates.
import { error } from '../../errors/diagnostic.ts';
import { messageOf } from '../../errors/sitewright-error.ts';
import type { Checked } from '../../model/node.ts';
import { listOf, show } from '../../model/wording.ts';
import { asContent, type Content, inMemory } from '../../storage/content.ts';
import { unzip, type ZipPolicy } from '../../storage/zip.ts';
import type { Element } from '../../xml/xml.ts';
import { decodeText } from '../decode.ts';
import { attributeOf, isTemplateRoot, percentDecoded } from './elements.ts';
import { readXml } from './template-files.ts';

export interface PnpPackage {
  /** By the paths that the template knows them by. The template is one of them. */
  files: Map<string, Content>;
  template: string;
}

const maxEntries = 10_000;
const maxUnpackedMebibytes = 250;

const policy: ZipPolicy = {
  checkCount(count) {
    if (count > maxEntries) throw new Error(`it has more than ${maxEntries} entries`);
  },
  checkSizes(entries) {
    const total = entries.reduce((sum, { size }) => sum + size, 0);
    if (total <= maxUnpackedMebibytes * 1024 * 1024) return;
    throw new Error(`it unpacks to more than ${maxUnpackedMebibytes} MiB`);
  },
};

function rootOf(content: Content, file: string): Checked<Element> {
  const { value, diagnostics } = decodeText(inMemory(content), file);
  return value === undefined ? { diagnostics } : readXml(value, file);
}

const tidy = (path: string): string => path.split(/[\\/]/).filter(Boolean).join('/');

function originalPaths(map: Element | undefined): Map<string, string> {
  const entries = Array.from(map?.getElementsByTagNameNS('*', 'String') ?? []);
  return new Map(
    entries.map((entry) => {
      const key = Array.from(entry.attributes).find(({ localName }) => localName === 'Key');
      return [tidy(key?.value ?? '').toLowerCase(), tidy(entry.textContent ?? '')];
    }),
  );
}

function chooseTemplate(
  files: Map<string, Content>,
  named: string | undefined,
  file: string,
): Checked<string> {
  const paths = [...files.keys()];
  const stated = paths.find((path) => path.toLowerCase() === tidy(named ?? '').toLowerCase());
  if (stated) return { value: stated, diagnostics: [] };

  const parsed = [...files]
    .filter(([path]) => /\.xml$/i.test(path))
    .map(([path, content]) => ({ path, ...rootOf(content, `${file}/${path}`) }));
  const all = parsed.filter(({ value }) => value && isTemplateRoot(value)).map(({ path }) => path);
  const namesake = file.replace(/^.*\//, '').replace(/\.pnp$/i, '.xml');
  const chosen =
    all.length === 1 ? all[0] : all.find((path) => path.toLowerCase() === namesake.toLowerCase());
  if (chosen) return { value: chosen, diagnostics: [] };

  const message =
    all.length === 0
      ? 'The package holds no PnP template that can be read.'
      : `The package holds the templates ${listOf(all.map(show), 'and')}, and does not say which to use. Name the package after one of them.`;
  const unread = all.length === 0 ? parsed.flatMap(({ diagnostics }) => diagnostics) : [];
  return {
    diagnostics: [error('unknown-format', message, { file, line: 1, column: 1 }), ...unread],
  };
}

export async function openPnpPackage(
  bytes: Uint8Array,
  file: string,
): Promise<Checked<PnpPackage>> {
  let entries: [string, Content][];
  try {
    entries = [...(await unzip(asContent(bytes), policy))];
  } catch (thrown) {
    const message = `Cannot open it as a .pnp package, which is a zip archive: ${messageOf(thrown).replace(/\.$/, '')}.`;
    return { diagnostics: [error('damaged-package', message, { file, line: 1, column: 1 })] };
  }
  const part = (name: string): Checked<Element> => {
    const path = `ProvisioningTemplate/${name}`;
    const [, content] = entries.find(([each]) => each.toLowerCase() === path.toLowerCase()) ?? [];
    return content ? rootOf(content, `${file}/${path}`) : { diagnostics: [] };
  };
  const [map, properties] = [part('files-map.xml'), part('props.xml')];
  if (map.diagnostics.length > 0) return { diagnostics: map.diagnostics };

  const paths = originalPaths(map.value);
  const files = new Map(
    entries.flatMap(([name, content]): [string, Content][] => {
      const [, stored] = /^Files\/(.*[^/])$/i.exec(percentDecoded(name)) ?? [];
      return stored ? [[paths.get(stored.toLowerCase()) ?? stored, content]] : [];
    }),
  );
  const named = attributeOf(properties.value, 'TemplateFileName');
  const { value: template, diagnostics } = chooseTemplate(files, named, file);
  return { value: template === undefined ? undefined : { files, template }, diagnostics };
}
