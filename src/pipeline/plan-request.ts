import { filterValues } from '../engine/compare.ts';
import { isShown, type Owned, type Step } from '../engine/journal.ts';
import { type Plan, plan, planTargets, wantedIds } from '../engine/plan.ts';
import { type Diagnostic, error } from '../errors/diagnostic.ts';
import { InvalidInput, throwIfInvalid } from '../errors/sitewright-error.ts';

import { applyValues, resolveValues } from '../model/parameters.ts';
import type { Solution } from '../model/solution.ts';
import { validateSolution } from '../model/validate.ts';
import { checkSteps, describe, readAhead } from '../sharepoint/describe.ts';
import { digestsMet, recallDigests } from '../sharepoint/files/digests.ts';
import { packageTargets } from '../sharepoint/resources/gallery.ts';
import type { Site } from '../sharepoint/site.ts';
import type { Bytes } from '../storage/content.ts';
import { valueOf } from './checked.ts';
import { type Choice, chooseEarlier, chooseNext } from './choose-release.ts';
import { offerContents } from './contents.ts';
import type { Outcome, Request } from './deployment.ts';
import { openPackage } from './open-package.ts';
import { readRecord, type RecordDraft, usedByOthers } from './release-record.ts';

export interface Planned {
  plan: Plan;
  draft: RecordDraft;
  version: string;
  /** What the deployment is expected to come to. */
  preview: Outcome;
}

/** Works out all that a request will do. It only reads. `bytes` is a deployment's package. */
export async function planRequest(
  request: Request,
  bytes: Bytes | undefined,
  site: Site,
): Promise<Planned> {
  if (request.operation === 'uninstall')
    throw new InvalidInput([error('unsupported', 'Uninstalling is not supported.')]);
  await readAhead(site);
  const stored = await readRecord(request.packageId, site);
  const { releases: history = [], authored = [] } = stored ?? {};
  site.authored = authored;
  recallDigests(stored?.digests, site);
  const choice =
    request.operation === 'rollback'
      ? await chooseEarlier(request, history, site)
      : await chooseNext(
          request,
          await openPackage(bytes, request.sha256, request.path),
          history,
          site,
        );
  const solution = resolveSolution(request, choice);
  offerContents(choice.item, choice.release.parameters, site);
  const { intent, diagnostics } = await describe(solution.models, site);
  diagnostics.push(...(await missingDependencies(solution, site)));
  throwIfInvalid(diagnostics);

  const { id } = solution.metadata;
  const uses = wantedIds(intent);
  const owned = stored?.owned ?? [];
  const options = {
    owned: await unclaimed(
      id,
      owned.filter((object) => !uses.has(object.id)),
      site,
    ),
    revert: choice.revert,
    allowDataLoss: request.allowDataLoss ?? false,
  };
  const [planned, filing] = await Promise.all([
    plan(intent, options, site),
    planFiling(choice, site),
  ]);
  for (const [index, steps] of filing.entries()) (planned.levels[index] ??= []).push(...steps);

  diagnostics.push(
    ...(await checkSteps([...planned.levels, ...planned.removals.levels].flat(), site)),
  );
  throwIfInvalid(diagnostics);

  const record = {
    id,
    releases: [...choice.earlier, choice.release],
    owned,
    uses: [...uses].toSorted(),
    authored,
    digests: digestsMet(site, stored?.digests),
  };
  return {
    plan: planned,
    draft: { record, isNew: choice.isNew },
    version: choice.release.version,
    preview: previewOf(planned, solution, diagnostics),
  };
}

/** A package is checked again where it runs, since anyone with storage access could have made it. */
function resolveSolution(request: Request, { item, release }: Choice): Solution {
  const { id } = item.solution.metadata;
  if (id.toLowerCase() !== request.packageId.toLowerCase()) {
    const message = `The package is ${id}, but the request is for ${request.packageId}.`;
    throw new InvalidInput([error('wrong-package', message)]);
  }
  // An earlier release goes back as it was deployed, without what was left out then.
  const skipUnsupported = request.operation !== 'deploy' || request.skipUnsupported;
  throwIfInvalid(validateSolution(item.solution, { skipUnsupported }));
  const values = valueOf(resolveValues(item.solution, [release.parameters]));
  return valueOf(applyValues(item.solution, values));
}

async function missingDependencies({ metadata }: Solution, site: Site): Promise<Diagnostic[]> {
  const found = await Promise.all(
    Object.keys(metadata.dependencies ?? {}).map(async (id) => {
      if (await readRecord(id, site)) return [];
      const message = `${metadata.id} depends on ${id}, which is not installed on the site. Deploy that first.`;
      return [error('missing-dependency', message)];
    }),
  );
  return found.flat();
}

async function unclaimed(packageId: string, dropped: Owned[], site: Site): Promise<Owned[]> {
  if (dropped.length === 0) return [];
  const claimed = await usedByOthers(packageId, site);
  return dropped.filter(({ id }) => !claimed.has(id));
}

/** The package goes into the site's gallery along with the first levels, ahead of any removal. */
async function planFiling({ item, release, isNew }: Choice, site: Site): Promise<Step[][]> {
  if (!isNew) return [];
  const targets = packageTargets(item, release.path);
  const levels = await planTargets(targets, site);
  return levels.map((steps) => steps.map((step) => ({ ...step, role: 'bookkeeping' })));
}

function previewOf(
  { levels, kept, removals }: Plan,
  solution: Solution,
  diagnostics: Diagnostic[],
): Outcome {
  const steps = [...levels, ...removals.levels].flat().filter(isShown);
  return {
    changes: steps.map(({ action, kind, key, before, after, irreversible }) => ({
      action,
      kind,
      key,
      ...(before && { before, after: after && filterValues(after, (name) => name in before) }),
      ...(irreversible && { irreversible }),
    })),
    kept: [...kept, ...removals.kept],
    skipped: solution.models.flatMap(({ unsupported }) => unsupported),
    diagnostics,
  };
}
