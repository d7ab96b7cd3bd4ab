import { read } from '../engine/compare.ts';
import type { Intent, Target } from '../engine/resource.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import type { kinds } from '../model/kinds.ts';
import type { Model, ModelNode } from '../model/node.ts';
import { clash, type Describer, type Description, missing, type Scope } from './describer.ts';
import { describeField, describeListFieldLink } from './fields/describe-field.ts';
import { idOf } from './identity.ts';
import { Names } from './names.ts';
import { describeBinding } from './resources/content-type-binding.ts';
import { describeContentType } from './resources/content-type.ts';
import { describeFieldLink } from './resources/field-link.ts';
import { describeList } from './resources/list.ts';
import { describeView } from './resources/view.ts';
import type { Site } from './site.ts';
import { awaitedLists, expandTokens } from './tokens.ts';
import { sameName } from './values.ts';

type KindName = (typeof kinds)[number]['name'];

const describers: Record<KindName, Describer> = {
  field: describeField,
  contentType: describeContentType,
  fieldLink: describeFieldLink,
  list: describeList,
  contentTypeBinding: describeBinding,
  listFieldLink: describeListFieldLink,
  view: describeView,
};

interface Described extends Description {
  node: ModelNode;
}

/** Works out what models ask of this site. Whatever is wrong is found here, before any write. */
export async function describe(
  models: Model[],
  site: Site,
): Promise<{ intent: Intent; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  const scopeFor = async (nodes: ModelNode[]): Promise<Scope> => ({
    site,
    names: await Names.of(nodes, site),
    report: (diagnostic) => diagnostics.push(diagnostic),
  });

  const written = models.flatMap(({ children }) => children);
  const early = await scopeFor(written);
  const nodes = await Promise.all(written.map((node) => expandTokens(node, early)));
  const scope = await scopeFor(nodes);
  const described = await describeAll(nodes, undefined, scope);

  const targets = collectTargets(described, scope);
  const hosts = described.filter(({ node }) => node.host);
  await Promise.all(hosts.map((host) => findHost(host, targets, scope)));

  const intent: Intent = {
    targets: [...targets.values()],
    reliesOn: [
      ...hosts.flatMap(({ target }) => target?.id ?? []),
      ...described.flatMap(({ reliesOn = [] }) => reliesOn),
    ],
    unwanted: described.flatMap(({ unwanted = [] }) => unwanted),
    sweeps: described.flatMap(({ sweeps = [] }) => sweeps),
  };
  return { intent, diagnostics: diagnostics.toSorted(byPlace) };
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
}

async function describeAll(
  nodes: ModelNode[],
  parent: ModelNode | undefined,
  scope: Scope,
): Promise<Described[]> {
  const branches = await Promise.all(
    nodes.map(async (node) => {
      const [own, children] = await Promise.all([
        describers[node.kind as KindName](node, parent, scope),
        describeAll(node.children, node, scope),
      ]);
      return [{ ...own, node }, ...children];
    }),
  );
  return branches.flat();
}

function collectTargets(described: Described[], scope: Scope): Map<string, Target> {
  const targets = new Map<string, Target>();
  for (const { node, target } of described) {
    if (!target || node.host) continue;
    const awaited = awaitedLists([target.values, target.initial ?? {}]).map(idOf.list);
    if (awaited.includes(target.id)) {
      clash(`The list ${target.key} cannot use its own id before it exists.`, node, '', scope);
    }
    const earlier = targets.get(target.id);
    if (earlier && !sameName(earlier.key, target.key)) {
      clash(
        `"${earlier.key}" and "${target.key}" are the same object on the site.`,
        node,
        '',
        scope,
      );
    }
    // A list may both define a column and set its title or flags as a site field would.
    targets.set(target.id, {
      ...target,
      source: earlier?.source ?? node.source,
      values: { ...earlier?.values, ...target.values },
      initial: earlier?.initial ?? target.initial,
      needs: [...(earlier?.needs ?? []), ...(target.needs ?? []), ...awaited],
    });
  }
  for (const setting of described.flatMap(({ settings = [] }) => settings)) {
    if (!targets.has(setting.id)) targets.set(setting.id, setting);
  }
  return targets;
}

async function findHost(
  { node, target }: Described,
  targets: Map<string, Target>,
  scope: Scope,
): Promise<void> {
  if (!target || targets.has(target.id) || (await read(target, scope.site))) return;
  // What a new list or content type starts with cannot be seen yet.
  const whole = targets.get(target.partOf ?? '');
  if (whole && !(await read(whole, scope.site))) return;
  missing(`the ${scope.site.resource(target.kind).label} ${target.key}`, node, '', scope);
}
