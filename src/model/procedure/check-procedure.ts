import { type Diagnostic, error, isError } from '../../errors/diagnostic.ts';
import type { ManifestPlaces } from '../rules/survey.ts';
import { explainFault, shapeFaults } from '../shape-faults.ts';
import type { Solution } from '../solution.ts';
import { listOf, show } from '../wording.ts';
import { checkSteps } from './check-steps.ts';
import { procedureShape } from './procedure.ts';
import { readRequest } from './read-request.ts';
import { allSteps, namedModels } from './steps.ts';

/** Each model must belong to a `deploy` step, or it would be skipped in silence. */
function* coverageFaults({ steps = [], models }: Solution): Iterable<Diagnostic> {
  const files = new Set(models.map(({ file }) => file));
  const named = new Set(namedModels(steps));
  const others = [...files].filter((file) => !named.has(file));
  let takesOthers = false;
  for (const { definition, source } of allSteps(steps)) {
    if (!('deploy' in definition)) continue;
    for (const file of definition.deploy.filter((each) => !files.has(each))) {
      yield error('invalid-step', `${show(file)} is not among the manifest's models.`, source);
    }
    if (definition.deploy.length > 0) continue;
    takesOthers = true;
    if (others.length === 0) {
      yield error('invalid-step', 'Other steps name every model, so none is left here.', source);
    }
  }
  if (!takesOthers && others.length > 0) {
    const message = `No step deploys ${listOf(others.map(show), 'and')}. Add a step "- deploy".`;
    yield error('model-not-deployed', message, steps[0]?.source);
  }
}

function* missingRequests({ steps = [], requests = {} }: Solution): Iterable<Diagnostic> {
  for (const { definition, source } of allSteps(steps)) {
    if ('request' in definition && !Object.hasOwn(requests, definition.request)) {
      yield error(
        'invalid-step',
        `The package has no request ${show(definition.request)}.`,
        source,
      );
    }
  }
}

/** Every fault in a solution's steps, requests and lookup files that can be found offline. */
export function checkProcedure(solution: Solution, manifest?: ManifestPlaces): Diagnostic[] {
  const { steps, requests, errors } = solution;
  if (steps === undefined && requests === undefined && errors === undefined) return [];
  const layout = shapeFaults(procedureShape, solution);
  if (layout.length > 0) {
    return layout.map((fault) => error('invalid-solution', explainFault(fault, 'the solution')));
  }

  const diagnostics = checkSteps(solution, manifest?.faultyParameters ?? []);
  if (steps && !diagnostics.some(isError)) {
    diagnostics.push(...coverageFaults(solution));
    // The loader has said already which file it could not read.
    if (!manifest) diagnostics.push(...missingRequests(solution));
  }
  for (const [file, text] of Object.entries(requests ?? {})) {
    diagnostics.push(...readRequest(text, file, { inPackage: true }).diagnostics);
  }
  return diagnostics;
}
