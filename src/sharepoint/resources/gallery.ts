import type { Target, Values } from '../../engine/resource.ts';
import { Fault } from '../../errors/fault.ts';
import { SitewrightError } from '../../errors/sitewright-error.ts';
import { deriveFieldId } from '../../model/ids.ts';
import { sha256Of } from '../../packaging/package.ts';
import { fieldsIn } from '../live/fields.ts';
import { listAt, listPath } from '../live/lists.ts';
import { type Site, type SiteResource, unlessMissing } from '../site.ts';
import { asText, pick } from '../values.ts';
import { allDone } from '../wire/connection.ts';
import { del, literal, post } from '../wire/rest.ts';
import { listField } from './field.ts';
import { list } from './list.ts';

/** The hidden library that says what is installed, laid out as MetaPack does. */
const galleryUrl = 'metapack-gallery';

const columns = { PackageId: 'Text', PackageVersion: 'Text', PackageNuspecXml: 'Note' };
const columnNames = Object.keys(columns) as (keyof typeof columns)[];
const settings = { Hidden: true, NoCrawl: true };

/** Relative to the gallery. */
interface PathAddress {
  path: string;
}

function byPath(what: 'File' | 'Folder', path: string, site: Site): string {
  const url = [site.path, galleryUrl, ...(path ? [path] : [])].join('/');
  return `web/get${what}ByServerRelativePath(decodedUrl=${literal(url)})`;
}

export function readFromGallery(path: string, site: Site): Promise<Buffer | undefined> {
  return site.remember(`gallery:${path}`, async () => {
    if (!(await listAt(galleryUrl, site))) return undefined;
    return unlessMissing(site.wire.download(`${byPath('File', path, site)}/$value`));
  });
}

/** The names of the files at the top of the gallery. */
export async function galleryFiles(site: Site): Promise<string[]> {
  if (!(await listAt(galleryUrl, site))) return [];
  const path = `${listPath(galleryUrl, site)}/rootfolder/files?$select=Name`;
  return (await site.all<{ Name: string }>(path)).map(({ Name }) => Name);
}

function upload(path: string, bytes: Uint8Array, site: Site): Promise<void> {
  const slash = path.lastIndexOf('/');
  const folder = byPath('Folder', path.slice(0, Math.max(slash, 0)), site);
  const name = literal(path.slice(slash + 1));
  return site.wire.upload(`${folder}/files/AddUsingPath(decodedUrl=${name},overwrite=true)`, bytes);
}

async function removeFile({ path }: PathAddress, site: Site): Promise<void> {
  await site.wire.send(del(byPath('File', path, site)));
}

const library: SiteResource<unknown> = {
  kind: 'gallery',
  label: 'library',

  async read(_address, site) {
    const live = await listAt(galleryUrl, site);
    if (!live) return undefined;
    const present = new Set((await fieldsIn(galleryUrl, site)).map((field) => field.InternalName));
    const flags = columnNames.map((name): [string, boolean] => [name, present.has(name)]);
    return { ...pick(live, ['Hidden', 'NoCrawl']), ...Object.fromEntries(flags) };
  },

  async create(address, values, site) {
    await list.create?.(
      { list: galleryUrl },
      { Title: 'MetaPack Gallery', BaseTemplate: 101 },
      site,
    );
    await library.update(address, values, site);
  },

  async update(_address, values, site) {
    const adding = columnNames
      .filter((name) => values[name])
      .map(async (Name) => {
        const id = deriveFieldId(Name, galleryUrl);
        const field = { ID: `{${id}}`, Type: columns[Name], Name, DisplayName: Name };
        await listField.create?.({ list: galleryUrl, id }, field, site);
      });
    const changesSettings = Object.keys(settings).some((key) => key in values);
    await allDone([
      ...adding,
      ...(changesSettings ? [list.update({ list: galleryUrl }, values, site)] : []),
    ]);
  },

  // Only undo removes it, after the files that the same deployment put there.
  async remove(_address, site) {
    if ((await listAt(galleryUrl, site))?.ItemCount) return;
    await site.wire.send(del(listPath(galleryUrl, site)));
  },
};

const folder: SiteResource<PathAddress> = {
  kind: 'galleryFolder',
  label: 'folder',

  async read({ path }, site) {
    if (!(await listAt(galleryUrl, site))) return undefined;
    const reading = site.wire.get<{ Exists: boolean }>(
      `${byPath('Folder', path, site)}?$select=Exists`,
    );
    return (await unlessMissing(reading))?.Exists ? {} : undefined;
  },

  async create({ path }, _values, site) {
    const root = byPath('Folder', '', site);
    await site.wire.send(post(`${root}/folders/AddUsingPath(decodedUrl=${literal(path)})`));
  },

  update: () => Promise.resolve(),

  async remove({ path }, site) {
    await site.wire.send(del(byPath('Folder', path, site)));
  },
};

interface FieldResult {
  HasException: boolean;
  ErrorMessage: string | null;
}

/** A package's file is never overwritten, so undo has no content to bring back. */
const packageFile: SiteResource<PathAddress> = {
  kind: 'galleryPackage',
  label: 'package file',
  remove: removeFile,

  async read({ path }, site) {
    if (!(await listAt(galleryUrl, site))) return undefined;
    const file = `${byPath('File', path, site)}?$expand=ListItemAllFields`;
    const found = await unlessMissing(site.wire.get<{ ListItemAllFields: Values }>(file));
    return found && pick(found.ListItemAllFields, columnNames);
  },

  async create(address, { sha256, ...values }, site) {
    const bytes = site.contents.get(asText(sha256));
    if (!bytes)
      throw new SitewrightError('package-missing', 'The package is not at hand any more.');
    await upload(address.path, bytes, site);
    await packageFile.update(address, values, site);
  },

  async update({ path }, values, site) {
    const formValues = Object.entries(values).map(([FieldName, value]) => ({
      FieldName,
      FieldValue: asText(value),
    }));
    const call = post(`${byPath('File', path, site)}/ListItemAllFields/ValidateUpdateListItem`, {
      formValues,
      bNewDocumentUpdate: true,
    });
    // A refused value comes back inside a 200.
    const { value: results } = (await site.wire.send(call)) as { value: FieldResult[] };
    const refused = results.find(({ HasException }) => HasException);
    if (refused) throw new Fault({ type: 'ItemValueError', message: refused.ErrorMessage ?? '' });
  },
};

function writeText({ path }: PathAddress, { text }: Values, site: Site): Promise<void> {
  return upload(path, Buffer.from(asText(text)), site);
}

const record: SiteResource<PathAddress> = {
  kind: 'galleryRecord',
  label: 'release record',
  create: writeText,
  update: writeText,
  remove: removeFile,

  async read({ path }, site) {
    const bytes = await readFromGallery(path, site);
    return bytes && { text: bytes.toString() };
  },
};

export const galleryResources = [library, folder, packageFile, record];

function targetAt(kind: string, path: string, values: Values): Target<PathAddress> {
  const key = `${galleryUrl}/${path}`;
  return { kind, id: `${kind}:${path.toLowerCase()}`, key, address: { path }, values };
}

export interface GalleryPackage {
  id: string;
  version: string;
  nuspec: string;
  sha256: string;
}

/** Where MetaPack would put it, unless an edited solution has been deployed as that version. */
export async function galleryPathFor(
  { id, version, sha256 }: Omit<GalleryPackage, 'nuspec'>,
  site: Site,
): Promise<string> {
  const stem = `${id}.${version}/${id}.${version}`;
  const taken = await readFromGallery(`${stem}.nupkg`, site);
  const isOther = taken && sha256Of(taken) !== sha256;
  return isOther ? `${stem}.${sha256.slice(0, 12)}.nupkg` : `${stem}.nupkg`;
}

/** The gallery, and a package in it. */
export function packageTargets(item: GalleryPackage, path: string): Target[] {
  const present = Object.fromEntries(columnNames.map((name) => [name, true]));
  const gallery = { ...targetAt('gallery', '', { ...settings, ...present }), key: galleryUrl };
  const parent = targetAt('galleryFolder', path.replace(/\/.*/, ''), {});
  const values = { PackageId: item.id, PackageVersion: item.version };
  const initial = { sha256: item.sha256 };
  return [
    gallery,
    { ...parent, needs: [gallery.id] },
    {
      ...targetAt('galleryPackage', path, { ...values, PackageNuspecXml: item.nuspec }),
      initial,
      needs: [parent.id],
    },
  ];
}

export function recordTarget(path: string, text: string): Target {
  return targetAt('galleryRecord', path, { text });
}
