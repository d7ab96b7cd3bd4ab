import { type Diagnostic, error } from '../errors/diagnostic.ts';
import { checkProcedure } from './procedure/check-procedure.ts';
import { rules } from './rules.ts';
import { type ManifestPlaces, surveyWebs } from './rules/survey.ts';
import { structureFaults } from './solution-shape.ts';
import type { Solution } from './solution.ts';

export interface ValidateOptions {
  /** Report what cannot be deployed as warnings instead of errors. */
  skipUnsupported?: boolean;
  /** Given by the loader, so that faults in parameters and environments have their lines. */
  manifest?: ManifestPlaces;
}

/** Every fault that can be found offline. The input may come from an untrusted package. */
export function validateSolution(input: unknown, options: ValidateOptions = {}): Diagnostic[] {
  const faults = structureFaults(input);
  if (faults.length > 0) return faults.map((message) => error('invalid-solution', message));

  const solution = input as Solution;
  const surveys = surveyWebs(solution, options.manifest);
  const diagnostics = checkProcedure(solution, options.manifest);
  for (const rule of rules) {
    const chosen = rule.adjustable ? solution.severities?.[rule.code] : undefined;
    const skipped = rule.code === 'unsupported' && options.skipUnsupported;
    const severity = skipped ? 'warning' : (chosen ?? rule.severity);
    if (severity === 'off') continue;
    // What a rule finds in the manifest, it finds again for each sub web.
    const found = surveys.flatMap((surveyed) => [...rule.check(surveyed)]);
    const distinct = new Map(found.map((each) => [JSON.stringify(each), each]));
    for (const { message, source } of distinct.values()) {
      diagnostics.push({ severity, code: rule.code, message, ...source });
    }
  }
  return sortDiagnostics(
    diagnostics,
    solution.models.map(({ file }) => file),
  );
}

/** In reading order: the manifest, then each model from top to bottom. */
export function sortDiagnostics(diagnostics: Diagnostic[], modelFiles: string[]): Diagnostic[] {
  const order = new Map(modelFiles.map((file, index) => [file, index]));
  const rank = ({ file = '' }: Diagnostic): number => order.get(file) ?? -1;
  return diagnostics.toSorted(
    (a, b) =>
      rank(a) - rank(b) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}
