import { type Diagnostic, error } from '../../errors/diagnostic.ts';
import { hresultForms, parseCode } from '../../errors/hresult.ts';
import { holdsExpression } from '../expression.ts';
import { explainFault, formatPath, shapeFaults } from '../shape-faults.ts';
import type { Solution } from '../solution.ts';
import { listOf, show, suggest } from '../wording.ts';
import { callFaults } from './check-call.ts';
import { referenceFault, type Visible } from './check-references.ts';
import { errorSetName } from './procedure.ts';
import {
  kindsAmong,
  nestingKeys,
  type Step,
  type StepKind,
  stepKinds,
  stepShapes,
} from './steps.ts';
import { formulasIn, parseCondition, TemplateError, textsIn } from './templates.ts';

interface Place {
  inCatch: boolean;
  inQueue: boolean;
}

/** The keys in which no expression is filled in. */
const literalKeys = new Set<string>([...nestingKeys, 'id', 'name', 'deploy', 'request']);

/** Walks the steps in order, since a step sees only those before it. */
class StepChecker {
  readonly diagnostics: Diagnostic[] = [];
  readonly #solution: Solution;
  readonly #parameters: string[];
  readonly #earlier = new Map<string, StepKind>();

  constructor(solution: Solution, faultyParameters: readonly string[]) {
    this.#solution = solution;
    this.#parameters = [...Object.keys(solution.parameters), ...faultyParameters];
  }

  check(steps: Step[], place: Place): void {
    for (const step of steps) {
      const kind = this.#kindOf(step);
      if (!kind) continue;
      const isSound = this.#checkShape(step, kind) && this.#checkExpressions(step, kind, place);
      if (isSound) this.#checkMeaning(step, place);
      this.#checkNested(step, place);
      this.#addId(step, kind);
    }
  }

  #refuse(code: string, { source, sources = {} }: Step, path: string, message: string): void {
    const [key = ''] = path.split('/');
    this.diagnostics.push(error(code, message, sources[path] ?? sources[key] ?? source));
  }

  #kindOf(step: Step): StepKind | undefined {
    const keys = Object.keys(step.definition);
    const kinds = kindsAmong(keys);
    if (kinds.length === 1) return kinds[0];
    if (kinds.length > 1) {
      const message = `A step does one thing, but this one has ${listOf(kinds, 'and')}. Start each with "-".`;
      this.#refuse('invalid-step', step, '', message);
    } else if (keys.includes('catch')) {
      this.#refuse('catch-without-try', step, 'catch', 'A "catch" must come right after a "try".');
    } else {
      const hint = keys.map((key) => suggest(key, stepKinds)).find(Boolean) ?? '';
      this.#refuse('invalid-step', step, '', `A step needs one of ${listOf(stepKinds)}.${hint}`);
    }
    return undefined;
  }

  #checkShape(step: Step, kind: StepKind): boolean {
    const own = Object.entries(step.definition).filter(([key]) => !literalKeys.has(key));
    const [modelStyle] = own.find(([, value]) => holdsExpression(value)) ?? [];
    if (modelStyle) {
      const message = 'Steps take a parameter as ${{ parameters.NAME }}, not as $param or $concat.';
      this.#refuse('invalid-expression', step, modelStyle, message);
      return false;
    }
    const faults = shapeFaults(stepShapes[kind], step.definition);
    for (const fault of faults) {
      this.#refuse(fault.code, step, fault.path.join('/'), explainFault(fault, `the ${kind} step`));
    }
    return faults.length === 0;
  }

  /** Gives whether all of them could be read. */
  #checkExpressions(step: Step, kind: StepKind, { inCatch }: Place): boolean {
    const { definition } = step;
    const own = Object.entries(definition).filter(([key]) => !literalKeys.has(key));
    let isReadable = true;
    for (const [path, text] of own.flatMap(([key, value]) => textsIn(value, [key]))) {
      const hasReply = path[0] === 'rollback' && kind !== 'deploy';
      const steps = new Map(this.#earlier);
      if (hasReply && definition.id) steps.set(definition.id.toLowerCase(), kind);
      const visible: Visible = { parameters: this.#parameters, steps, inCatch, hasReply };
      const report = (fault: string): void => {
        const message = `Invalid expression in ${show(formatPath(path))}. ${fault}`;
        this.#refuse('invalid-expression', step, path.join('/'), message);
      };
      try {
        const formulas = path[0] === 'if' ? [parseCondition(text)] : formulasIn(text);
        for (const reference of formulas.flatMap(({ references }) => references)) {
          const fault = referenceFault(reference, visible);
          if (fault) report(fault);
        }
      } catch (thrown) {
        if (!(thrown instanceof TemplateError)) throw thrown;
        report(thrown.message);
        isReadable = false;
      }
    }
    return isReadable;
  }

  #checkMeaning(step: Step, { inCatch, inQueue }: Place): void {
    const { definition } = step;
    const reject = (path: string, message: string): void =>
      this.#refuse('invalid-step', step, path, message);
    const checkCode = (path: string, code = ''): void => {
      if (!code || code.includes('${{') || parseCode(code)) return;
      reject(path, `Invalid code: found ${show(code)}, expected a name or ${hresultForms}.`);
    };

    this.#checkCalls(step);
    if ('try' in definition && !definition.catch) {
      const message =
        'A "try" must be followed by a "catch". To ignore the error, write "catch: []".';
      this.#refuse('try-without-catch', step, 'try', message);
    } else if ('deploy' in definition && inQueue) {
      reject('deploy', 'A queued step runs outside the deployment, so it cannot deploy.');
    } else if ('raise' in definition) {
      const { code, message } = definition.raise;
      checkCode('raise/code', code);
      if (!code && !message && !inCatch) {
        reject('raise', 'Outside a catch, "raise" needs a message or a code.');
      }
    } else if ('translate' in definition) {
      const { code, locId, errorSet } = definition.translate;
      checkCode('translate/code', code);
      if (!code && !inCatch) reject('translate', 'Outside a catch, "translate" needs a code.');
      const name = errorSetName(locId, errorSet);
      const isNamed = (locId ?? errorSet ?? code) !== undefined && !name.includes('${{');
      if (isNamed && !Object.hasOwn(this.#solution.errors ?? {}, name)) {
        reject('translate', `The errors folder has no lookup file ${show(name)}.`);
      }
    }
  }

  #checkCalls(step: Step): void {
    const { definition } = step;
    const calls = {
      http: 'http' in definition ? definition.http : undefined,
      soap: 'soap' in definition ? definition.soap : undefined,
      rollback: 'rollback' in definition ? definition.rollback : undefined,
    };
    for (const [key, call] of Object.entries(calls)) {
      const isRollback = key === 'rollback' && !('deploy' in definition);
      const faults = call ? callFaults(call, { isSoap: 'soap' in definition, isRollback }) : [];
      for (const { property, fault } of faults) {
        const message = `Invalid ${show(formatPath([key, ...property.split('/')]))}: ${fault}.`;
        this.#refuse('invalid-value', step, `${key}/${property}`, message);
      }
    }
  }

  #checkNested({ definition }: Step, place: Place): void {
    if ('queue' in definition) this.check(definition.queue, { ...place, inQueue: true });
    if (!('try' in definition)) return;
    this.check(definition.try, place);
    this.check(definition.catch ?? [], { ...place, inCatch: true });
  }

  #addId(step: Step, kind: StepKind): void {
    const { id } = step.definition;
    if (typeof id !== 'string') return;
    if (!/^[a-z][\w-]*$/i.test(id)) {
      const message = `Invalid id: found ${show(id)}, expected a letter, then letters, digits, "-" or "_".`;
      this.#refuse('invalid-value', step, 'id', message);
    } else if (this.#earlier.has(id.toLowerCase())) {
      this.#refuse('invalid-step', step, 'id', `Another step has the id ${show(id)}.`);
    }
    this.#earlier.set(id.toLowerCase(), kind);
  }
}

export function checkSteps(solution: Solution, faultyParameters: readonly string[]): Diagnostic[] {
  const checker = new StepChecker(solution, faultyParameters);
  checker.check(solution.steps ?? [], { inCatch: false, inQueue: false });
  return checker.diagnostics;
}
