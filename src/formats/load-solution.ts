import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, dirname, extname, join, parse, resolve } from 'node:path';
import { type Diagnostic, error } from '../errors/diagnostic.ts';
import type { Checked, Model } from '../model/node.ts';
import { parameterNamed } from '../model/parameter-types.ts';
import { describeShape, textFormats } from '../model/schema.ts';
import { metadataShape } from '../model/solution-shape.ts';
import type { Solution } from '../model/solution.ts';
import { sortDiagnostics, validateSolution } from '../model/validate.ts';
import { listOf, show } from '../model/wording.ts';
import { dataExtensions, readDataFile, readModel } from './formats.ts';
import { settleValues } from './manifest-values.ts';
import { type Manifest, readManifest } from './manifest.ts';
import { entryType, findModels, manifestNames, readInside, unreadable } from './solution-files.ts';

export interface LoadOptions {
  /** Replaces the manifest's version, or a lone model's 0.0.0. */
  version?: string;
  skipUnsupported?: boolean;
}

/** The folder that every `file` in a solution and its diagnostics is relative to. */
export async function solutionRoot(path: string): Promise<string> {
  return (await entryType(path)) === 'folder' ? resolve(path) : dirname(resolve(path));
}

/** The name of the manifest or lone model that a path stands for. */
async function findEntry(path: string): Promise<Checked<string>> {
  if ((await entryType(path)) !== 'folder') return { value: basename(path), diagnostics: [] };
  const types = await Promise.all(manifestNames.map((name) => entryType(join(path, name))));
  const found = manifestNames.filter((_, index) => types[index] === 'file');
  if (found.length === 1) return { value: found[0], diagnostics: [] };
  const message =
    found.length === 0
      ? `The folder ${show(path)} has no ${listOf(manifestNames)}. Name a manifest or a model file instead, or run "sitewright init".`
      : `The folder ${show(path)} has both ${listOf(found, 'and')}. Remove one, or name the one to use.`;
  return { diagnostics: [error('no-manifest', message)] };
}

/** A manifest is known by its name, or else by its `models` key. */
function asManifest(content: Buffer, file: string): Checked<Manifest> | undefined {
  if (manifestNames.includes(file.toLowerCase())) return readDataFile(content, file, readManifest);
  if (!dataExtensions.includes(extname(file).toLowerCase())) return undefined;
  const { value: hasModels } = readDataFile(content, file, (data) => ({
    value: data.type === 'mapping' && data.members.some(({ key }) => key === 'models'),
    diagnostics: [],
  }));
  return hasModels ? readDataFile(content, file, readManifest) : undefined;
}

function idFromFileName(file: string): string {
  const name = parse(file).name.normalize('NFC');
  const id = name
    .replace(/\W{2,}|[^\w.]/g, '-')
    .slice(0, 90)
    .replace(/^\W|\W$/g, '');
  if (id && name.length <= 90 && /^[ -~]+$/.test(name)) return id;
  // Two names that lose their letters here must not become one package, which would own both.
  return `${id || 'model'}-${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

function manifestForLoneModel(file: string): Manifest {
  return {
    metadata: { id: idFromFileName(file), version: '0.0.0' },
    parameters: {},
    environments: {},
    patterns: [],
    places: { sourceOf: () => ({ file, line: 1, column: 1 }), faultyParameters: [] },
  };
}

type Files = Map<string, Buffer>;

async function readModelFiles(
  root: string,
  manifestFile: string,
  manifest: Manifest,
  diagnostics: Diagnostic[][],
): Promise<Files> {
  const found = await findModels(root, manifestFile, manifest.patterns);
  diagnostics.push(found.diagnostics);
  const files: Files = new Map();
  for (const [file, source] of found.files) {
    const read = await readInside(root, file, source);
    diagnostics.push(read.diagnostics);
    // macOS may give a name with its accents as separate characters.
    if (read.value) files.set(file.normalize('NFC'), read.value);
  }
  return files;
}

/** Reads the models in order, and adds the parameters that they declare to the manifest's. */
async function readModels(
  files: Files,
  manifest: Manifest,
  diagnostics: Diagnostic[][],
): Promise<Model[]> {
  const inManifest = manifest.parameters;
  const models: Model[] = [];
  for (const [file, content] of files) {
    const read = await readModel({ file, content, parameters: manifest.parameters });
    diagnostics.push(read.diagnostics);
    if (read.value) models.push(read.value);
    for (const [name, parameter] of Object.entries(read.parameters ?? {})) {
      if (parameterNamed(inManifest, name)) continue;
      const known = parameterNamed(manifest.parameters, name);
      if (known && parameter.required === false) continue;
      const earlier = known?.default;
      if (earlier === undefined) {
        manifest.parameters = { ...manifest.parameters, [name]: parameter };
      } else if (parameter.default !== undefined && parameter.default !== earlier) {
        const message = `The parameter ${show(name)} has the default ${show(parameter.default)} here, but ${show(earlier)} in an earlier model. Declare it in the manifest to settle which counts.`;
        diagnostics.push([error('invalid-parameter', message, { file, line: 1, column: 1 })]);
      }
    }
  }
  return models;
}

function checkVersion(version: string | undefined): Checked<string> {
  const value = version === undefined ? undefined : textFormats.version?.normalise(version);
  if (value !== undefined || version === undefined) return { value, diagnostics: [] };
  const expected = describeShape(metadataShape.properties.version);
  const message = `Invalid version: found ${show(version)}, expected ${expected}.`;
  return { diagnostics: [error('invalid-value', message)] };
}

async function assemble(
  root: string,
  file: string,
  content: Buffer,
  options: LoadOptions,
): Promise<Checked<Solution>> {
  const written = asManifest(content, file);
  if (written && !written.value) return { diagnostics: written.diagnostics };
  const manifest = written?.value ?? manifestForLoneModel(file);
  const override = checkVersion(options.version);
  const found = [written?.diagnostics ?? [], override.diagnostics];

  const files: Files = written
    ? await readModelFiles(root, file, manifest, found)
    : new Map([[file.normalize('NFC'), content]]);
  const models = await readModels(files, manifest, found);
  found.push(await settleValues(root, manifest));

  const { metadata, patterns: _, places, ...settings } = manifest;
  const { id } = metadata;
  const version = options.version === undefined ? metadata.version : override.value;
  // Stand-ins for a faulty id or version, so that the models are checked all the same.
  const solution: Solution = {
    metadata: { ...metadata, id: id ?? 'unnamed', version: version ?? '0.0.0' },
    ...settings,
    models,
  };
  const { skipUnsupported } = options;
  found.push(validateSolution(solution, { skipUnsupported, manifest: places }));

  const diagnostics = sortDiagnostics(found.flat(), [...files.keys()]);
  const understood = id !== undefined && version !== undefined && models.length > 0;
  return understood ? { value: solution, diagnostics } : { diagnostics };
}

/**
 * Reads and validates a folder with a manifest, a manifest, or a lone model file. There may be a
 * value beside errors, so look at the diagnostics before using it.
 */
export async function loadSolution(
  path: string,
  options: LoadOptions = {},
): Promise<Checked<Solution>> {
  const root = await solutionRoot(path);
  const { value: file, diagnostics } = await findEntry(path);
  if (file === undefined) return { diagnostics };
  let content: Buffer;
  try {
    content = await readFile(join(root, file));
  } catch (thrown) {
    return { diagnostics: [unreadable(path, thrown)] };
  }
  return assemble(root, file, content, options);
}
