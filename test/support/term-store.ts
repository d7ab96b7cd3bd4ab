import { connect, type Csom } from '../simulator/harness.ts';
import type { TestSite } from './sites.ts';

type Value = string | number | boolean | { guid: string } | { path: number };

function parameters(values: Value[]) {
  const each = values.map((value) => {
    if (typeof value === 'object' && 'path' in value)
      return `<Parameter ObjectPathId="${value.path}" />`;
    if (typeof value === 'object') return `<Parameter Type="Guid">{${value.guid}}</Parameter>`;
    const type = { string: 'String', number: 'Int32' }[typeof value as string] ?? 'Boolean';
    return `<Parameter Type="${type}">${value}</Parameter>`;
  });
  return `<Parameters>${each.join('')}</Parameters>`;
}

/** PnPjs has no CSOM, so tests reach the term store with requests of their own. */
export function taxonomy(request: Csom) {
  const get = (parent: number, name: string, ...values: Value[]) =>
    request.path('Method', `ParentId="${parent}" Name="${name}"`, parameters(values));
  const call = (path: number, name: string, ...values: Value[]) =>
    request.act('Method', path, `Name="${name}"`, parameters(values));
  const session = request.path(
    'StaticMethod',
    'Name="GetTaxonomySession" TypeId="{981cbc68-9edc-4f8d-872f-71146fcbb84f}"',
  );
  const store = get(session, 'GetDefaultSiteCollectionTermStore');
  /** A group, a set or a term, by the names that lead to it. */
  const at = (...names: string[]) =>
    names.reduce(
      (parent, name, depth) =>
        request.from(parent, ['Groups', 'TermSets'][depth] ?? 'Terms', 'GetByName', name),
      store,
    );
  return { request, store, get, call, at };
}

export async function inTermStore(
  site: TestSite,
  work: (terms: ReturnType<typeof taxonomy>) => unknown,
) {
  const { error } = await connect(site.simulator, site.name).csom((request) =>
    work(taxonomy(request)),
  );
  if (error) throw new Error(error);
}

/** Groups, sets and terms by path. */
export function termsOf(site: Pick<TestSite, 'snapshot'>): Record<string, any> {
  return (site.snapshot().parts.terms ?? {}) as Record<string, any>;
}
