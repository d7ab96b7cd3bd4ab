import { error, type Source } from '../errors/diagnostic.ts';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import { optionOf } from '../model/options.ts';
import { isMapping } from '../model/schema.ts';
import { show } from '../model/wording.ts';
import type { CustomFormat, CustomModelFile } from './custom-format.ts';
import { readDataModel } from './data-model.ts';
import type { Data, Scalar } from './data.ts';
import type { DeclaringModel } from './declarations.ts';

const registered = new Map<string, CustomFormat>();

/** Lets this process read models of another format. Their packages can be deployed anywhere. */
export function registerFormat(format: CustomFormat): void {
  const { name, extensions = [] } = format;
  const refuse = (why: string): never => {
    throw new SitewrightError(
      'bad-registration',
      `Cannot register the format ${show(name)}: ${why}.`,
    );
  };
  if (!name || typeof format.read !== 'function') refuse('it needs a name and a read function');
  if (registered.has(name.toLowerCase())) refuse('there is one of that name');
  if (!extensions.every((each) => /^\.\w/.test(each))) refuse('an extension starts with a dot');
  registered.set(name.toLowerCase(), format);
}

export function formatNamed(name: string | undefined): CustomFormat | undefined {
  return name === undefined ? undefined : registered.get(name.toLowerCase());
}

export function customFormatOf({ file, options }: CustomModelFile): CustomFormat | undefined {
  const endsWith = (extension: string): boolean =>
    file.toLowerCase().endsWith(extension.toLowerCase());
  return (
    formatNamed(optionOf(options, 'type')) ??
    [...registered.values()].findLast(({ extensions }) => extensions?.some(endsWith))
  );
}

function atLine(line: unknown, source: Source): Source {
  return Number.isInteger(line) && Number(line) > 0 ? { ...source, line: Number(line) } : source;
}

function dataOf(value: unknown, around: Source): Data {
  if (Array.isArray(value)) {
    return { type: 'list', items: value.map((item) => dataOf(item, around)), source: around };
  }
  if (!isMapping(value)) {
    const scalar = value as Scalar['value'];
    return { type: 'scalar', value: scalar, text: String(scalar), source: around };
  }
  const { $line, ...rest } = value;
  const source = atLine($line, around);
  const members = Object.entries(rest).map(([key, each]) => ({
    key,
    source,
    value: dataOf(each, source),
  }));
  return { type: 'mapping', members, source };
}

export async function readCustomModel(
  format: CustomFormat,
  { file, content, options, solutionOptions }: CustomModelFile,
): Promise<DeclaringModel> {
  const top = { file, line: 1, column: 1 };
  try {
    const model = await format.read({ file, content, options, solutionOptions });
    if (!model) throw new Error('it gave no model.');
    // By way of JSON, which is also how a builder gives up its content.
    return readDataModel(dataOf(JSON.parse(JSON.stringify(model)), top), file);
  } catch (thrown) {
    const message = `The format ${show(format.name)} could not read the model: ${messageOf(thrown)}`;
    const line = isMapping(thrown) ? thrown.line : undefined;
    return { diagnostics: [error('syntax', message, atLine(line, top))] };
  }
}
