import type { Source } from '../../errors/diagnostic.ts';
import type { Model, ModelNode } from '../../model/node.ts';
import { allSteps } from '../../model/procedure/steps.ts';
import type { Solution } from '../../model/solution.ts';

// A fault in a dependency must not point at a file of the same name in the user's solution.

export function placeIn<T extends Partial<Source>>(folder: string, located: T): T {
  return located.file ? { ...located, file: `${folder}/${located.file}` } : located;
}

function placeModel(folder: string, model: Model): Model {
  const placeNode = ({ source, sources = {}, children, ...node }: ModelNode): ModelNode => ({
    ...node,
    source: source && placeIn(folder, source),
    sources: Object.fromEntries(
      Object.entries(sources).map(([path, at]) => [path, placeIn(folder, at)]),
    ),
    children: children.map(placeNode),
  });
  const unsupported = model.unsupported.map((each) => placeIn(folder, each));
  return { ...model, children: model.children.map(placeNode), unsupported };
}

/** The solution as if its files lay in this folder. */
export function placeSolution(folder: string, solution: Solution): Solution {
  const steps = structuredClone(solution.steps);
  for (const step of allSteps(steps ?? [])) {
    const { source, definition } = step;
    step.source = placeIn(folder, source);
    if ('request' in definition) definition.request = `${folder}/${definition.request}`;
  }
  const requests = Object.fromEntries(
    Object.entries(solution.requests ?? {}).map(([file, text]) => [`${folder}/${file}`, text]),
  );
  const models = solution.models.map((model) => placeModel(folder, model));
  return { ...solution, models, ...(steps && { steps, requests }) };
}
