import { convertValue, magnitude, parameterNamed, typesOfParameters } from '../parameter-types.ts';
import { compilePattern } from '../patterns.ts';
import { textFormats } from '../schema.ts';
import type { Parameter } from '../solution.ts';
import { show, suggest, suggestOrList } from '../wording.ts';
import type { Findings, Survey } from './survey.ts';

const constraints = ['min', 'max', 'minLength', 'maxLength', 'pattern', 'choices'] as const;

function* declarationFaults(parameter: Parameter): Iterable<[key: string, fault: string]> {
  const { type, min, max, minLength = 0, maxLength = Infinity, pattern, choices } = parameter;
  const { takes = [] } = typesOfParameters[type];
  for (const key of constraints.filter((it) => parameter[it] !== undefined)) {
    if (!takes.includes(key)) {
      yield [key, `${show(key)} does not suit the type ${type}`];
    } else if (key === 'min' || key === 'max') {
      const conversion = convertValue({ type }, parameter[key]);
      if ('fault' in conversion) yield [key, `in ${show(key)}, ${conversion.fault}`];
    }
  }
  if (type === 'enum' && !choices?.length) yield ['type', 'an enum needs "choices"'];
  if (min !== undefined && max !== undefined && magnitude(min) > magnitude(max)) {
    yield ['min', `"min" (${min}) is above "max" (${max})`];
  }
  if (minLength > maxLength) {
    yield ['minLength', `"minLength" (${minLength}) is above "maxLength" (${maxLength})`];
  }
  if (pattern !== undefined && !compilePattern(pattern)) {
    yield ['pattern', `found the pattern ${show(pattern)}, expected a regular expression`];
  }
}

export function* invalidParameters({ solution, manifest }: Survey): Findings {
  for (const [name, parameter] of Object.entries(solution.parameters)) {
    const faults = [...declarationFaults(parameter)];
    // On a command line, the first "=" ends the name.
    if (!/^[^=]+$/.test(name)) faults.push(['', 'a name cannot be empty or hold "="']);
    for (const [key, fault] of faults) {
      const message = `Invalid parameter ${show(name)}: ${fault}.`;
      yield { message, source: manifest?.sourceOf(`parameters/${name}/${key}`) };
    }
  }
}

export function* invalidParameterValues({ solution, manifest }: Survey): Findings {
  function* check(name: string, value: unknown, origin: string, path: string): Findings {
    const parameter = parameterNamed(solution.parameters, name);
    const conversion = parameter && value !== undefined && convertValue(parameter, value);
    if (!conversion || !('fault' in conversion)) return;
    const message = `Invalid ${origin} for the parameter ${show(name)}: ${conversion.fault}.`;
    yield { message, source: manifest?.sourceOf(path) };
  }

  for (const [name, parameter] of Object.entries(solution.parameters)) {
    yield* check(name, parameter.default, 'default', `parameters/${name}/default`);
  }
  for (const [environment, { parameters = {} }] of Object.entries(solution.environments)) {
    for (const [name, value] of Object.entries(parameters)) {
      const path = `environments/${environment}/parameters/${name}`;
      yield* check(name, value, `value in the environment ${show(environment)}`, path);
    }
  }
}

export function* unknownEnvironmentParameters({ solution, manifest }: Survey): Findings {
  const names = [...Object.keys(solution.parameters), ...(manifest?.faultyParameters ?? [])];
  const known = new Set(names);
  for (const [environment, { parameters = {} }] of Object.entries(solution.environments)) {
    for (const name of Object.keys(parameters).filter((it) => !known.has(it))) {
      yield {
        message: `Unknown parameter ${show(name)} in the environment ${show(environment)}.${suggestOrList(name, names)}`,
        source: manifest?.sourceOf(`environments/${environment}/parameters/${name}`),
      };
    }
  }
}

export function* invalidDependencies({ solution, manifest }: Survey): Findings {
  const format = textFormats['package-id'];
  for (const id of Object.keys(solution.metadata.dependencies ?? {})) {
    if (format?.normalise(id) === id) continue;
    const message = `Invalid dependency: found ${show(id)}, expected ${format?.expected}.`;
    yield { message, source: manifest?.sourceOf(`dependencies/${id}`) };
  }
}

export function* invalidSeverities(
  { solution, manifest }: Survey,
  rules: readonly { code: string; adjustable?: boolean }[],
): Findings {
  const adjustable = rules.filter((rule) => rule.adjustable).map(({ code }) => code);
  for (const [code, severity] of Object.entries(solution.severities ?? {})) {
    const source = manifest?.sourceOf(`rules/${code}`);
    const rule = rules.find((it) => it.code === code);
    if (!rule) {
      const hint =
        suggest(
          code,
          rules.map((it) => it.code),
        ) || suggestOrList(code, adjustable);
      yield { message: `Unknown rule ${show(code)}.${hint}`, source };
    } else if (!rule.adjustable && severity !== 'error') {
      const message = `The rule ${show(code)} cannot be set to ${severity}, because deployment relies on it.`;
      yield { message, source };
    }
  }
}
