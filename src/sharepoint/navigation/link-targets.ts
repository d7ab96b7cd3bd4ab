import type { ListDefinition } from '../../model/kinds/list.ts';
import type { ModelNode } from '../../model/node.ts';
import type { Scope } from '../describer.ts';
import { idOf } from '../identity.ts';
import { pageSubject } from '../pages/live-page.ts';
import { isWithin } from './link-urls.ts';

export function modelledLists({ nodes }: Scope): ListDefinition[] {
  return nodes
    .filter(({ kind, host }) => kind === 'list' && !host)
    .map(({ definition }) => definition as ListDefinition);
}

function addressable(nodes: ModelNode[]): ModelNode[] {
  return nodes
    .filter(({ kind }) => kind === 'view' || kind === 'folder' || kind === 'file')
    .flatMap((node) => [node, ...addressable(node.children)]);
}

/** The ids of whatever in the model may be what a path within the site leads to. */
export async function providersOf(path: string | undefined, scope: Scope): Promise<string[]> {
  if (!path) return [];
  const lists = scope.nodes.filter(
    ({ kind, definition }) => kind === 'list' && isWithin(definition.url as string, path),
  );
  const contents = await Promise.all(
    addressable(lists.flatMap(({ children }) => children)).map((node) => scope.describe(node)),
  );
  return [
    pageSubject(path).id,
    idOf.web(path.replace(/\/.*/s, '')),
    ...lists.map(({ definition }) => idOf.list(definition.url as string)),
    ...contents.flatMap(({ target }) => target?.id ?? []),
  ];
}
