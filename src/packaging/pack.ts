import type { Solution } from '../model/solution.ts';
import { containerParts, writeNuspec } from './nuspec.ts';
import { checkIdentity, indexEntry, type Package, packageFormat, packageOf } from './package.ts';
import { writeZip } from './zip.ts';

/** By code unit, because `localeCompare` depends on the machine. */
function sortKeys<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) as T;
}

function json(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

/**
 * The same solution always gives the same bytes. The order of parameters, environments and models
 * is part of a solution; that of its metadata is not.
 */
export function pack(solution: Solution): Package {
  const { id, version, dependencies } = solution.metadata;
  checkIdentity(id, version);
  const metadata = sortKeys({
    ...solution.metadata,
    dependencies: dependencies && sortKeys(dependencies),
  });
  const models = solution.models.map((model, index): [string, string] => [
    `models/${String(index + 1).padStart(4, '0')}.json`,
    json(model),
  ]);
  const index = sortKeys({ ...solution, metadata, models: models.map(([name]) => name) });

  const nuspecName = `${id}.nuspec`;
  const nuspec = writeNuspec(metadata);
  const parts: [string, string][] = [
    [nuspecName, nuspec],
    [indexEntry, json({ format: packageFormat, ...index })],
    ...models,
    ...containerParts(metadata, nuspecName),
  ];
  const bytes = writeZip(new Map(parts.map(([name, text]) => [name, Buffer.from(text)])));
  return packageOf(solution, bytes, nuspec);
}
