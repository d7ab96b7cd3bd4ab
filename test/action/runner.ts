import { describe } from 'vitest';
import { type ActionOptions, type ActionResult, runAction } from '../../src/local/action-runner.ts';
import { loopbackOnly } from '../support/programs.ts';
import { root } from '../support/stack.ts';

export type Run = (
  workspace: string,
  inputs?: Record<string, string>,
  more?: Pick<ActionOptions, 'env' | 'onLine'>,
) => Promise<ActionResult>;

/** Declares tests of the built action for this Node, and for GitHub's when there is one. */
export function onEachNode(declare: (run: Run) => void) {
  const nodes = { 'this Node': process.execPath, 'Node 24': process.env.SITEWRIGHT_TEST_NODE24 };
  for (const [name, node] of Object.entries(nodes)) {
    if (!node) continue;
    const run: Run = (workspace, inputs = {}, { env, onLine } = {}) =>
      runAction({
        action: root,
        workspace,
        inputs,
        node,
        onLine,
        env: { ...loopbackOnly, ...env },
      });
    describe(`on ${name}`, () => declare(run));
  }
}

export const errorsIn = ({ annotations }: ActionResult) =>
  annotations.filter(({ severity }) => severity === 'error');

/** The names of the commands that a runner would obey in these lines. */
export function commandsIn({ lines }: ActionResult) {
  const names = lines.map(
    (line) => /^[\s\u0085]*::([\w-]+).*?::/s.exec(line)?.[1] ?? /##\[([\w-]+)/.exec(line)?.[1],
  );
  return [...new Set(names.filter(Boolean))];
}
