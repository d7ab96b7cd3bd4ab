import type { ErrorEntry, Procedure } from '../../model/procedure/procedure.ts';
import { nestingKeys, type Step } from '../../model/procedure/steps.ts';
import type { Store } from './file-names.ts';
import { yamlText } from './yaml-text.ts';

/** The new paths of a model or a request, by its old one. */
type Moved = Map<string, string[]>;

function stepData({ definition }: Step, moved: Moved): unknown {
  const data: Record<string, unknown> = { ...definition };
  for (const key of nestingKeys) {
    const nested = data[key] as Step[] | undefined;
    if (nested) data[key] = nested.map((step) => stepData(step, moved));
  }
  if ('request' in definition) data.request = moved.get(definition.request)?.[0];
  if ('deploy' in definition) {
    if (definition.deploy.length === 0 && Object.keys(data).length === 1) return 'deploy';
    data.deploy = definition.deploy.flatMap((file) => moved.get(file) ?? file);
  }
  return data;
}

function lookupData(entries: ErrorEntry[]): object {
  return Object.fromEntries(
    entries.map(({ context, code, message, errorCode }) => [
      `${context}|${code}`,
      errorCode === undefined ? message : { message, errorCode },
    ]),
  );
}

/** Stores the requests and the lookup files, and gives the manifest's `steps`. */
export function placeProcedure(
  { steps, requests = {}, errors = {} }: Procedure,
  models: Moved,
  store: Store,
): unknown[] | undefined {
  for (const [name, entries] of Object.entries(errors)) {
    store('errors', `${name}.yml`, Buffer.from(yamlText(lookupData(entries))));
  }
  const moved = new Map(models);
  for (const [path, text] of Object.entries(requests)) {
    // The mark outranks a code page that the request may declare.
    const content = Buffer.from(/[^\t\n -~]/.test(text) ? `\uFEFF${text}` : text);
    moved.set(path, [store('requests', path.replace(/^requests\//, ''), content)]);
  }
  return steps?.map((step) => stepData(step, moved));
}
