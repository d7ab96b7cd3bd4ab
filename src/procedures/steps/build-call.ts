import type { HttpDefinition, SoapDefinition } from '../../model/procedure/steps.ts';
import type { Formula } from '../../model/procedure/templates.ts';
import { show } from '../../model/wording.ts';
import type { Compensation } from '../calls.ts';
import { type Call, formContent, type Reply } from '../http/call.ts';
import { envelope } from '../http/soap.ts';
import type { Undo } from '../ledger.ts';
import { invalid, StepError } from '../step-error.ts';
import { fillJson, fillPairs, fillText, fillUrl, fillXml } from './fill.ts';
import { type Evaluate, evaluator, narrowed, type RollbackTemplate } from './scope.ts';

type Definition = RollbackTemplate['definition'];

function contentOf({ json, form, body }: HttpDefinition, evaluate: Evaluate): Call['content'] {
  if (form) return formContent(fillPairs(form, evaluate));
  if (json !== undefined) {
    return { type: 'application/json', text: JSON.stringify(fillJson(json, evaluate)) };
  }
  if (body === undefined) return undefined;
  return { type: 'text/plain; charset=utf-8', text: fillText(body, evaluate) };
}

function transportOf(
  written: HttpDefinition | SoapDefinition,
  evaluate: Evaluate,
): Omit<Call, 'method'> {
  const text = (template?: string): string | undefined => template && fillText(template, evaluate);
  const cookies = fillPairs(written.cookies, evaluate).map(([name, value]): [string, string] => {
    if (value.includes(';')) invalid(`The cookie ${show(name)} holds a ";", which would end it.`);
    return ['cookie', `${name}=${value}`];
  });
  const { retryTimes, receiveTimeout, connectionExclusionInterval } = written;
  return {
    url: fillUrl(written.url, evaluate),
    query: fillPairs(written.query, evaluate),
    headers: [...fillPairs(written.headers, evaluate), ...cookies],
    userName: text(written.userName),
    password: text(written.password),
    certificateName: text(written.certificateName),
    retryTimes,
    receiveTimeout,
    connectionExclusionInterval,
    codePage: text(written.codePage),
    codePageAutoDetect: written.codePageAutoDetect,
    ignoreRedirect: written.ignoreRedirect,
  };
}

export function buildCall(definition: Definition, evaluate: Evaluate): Call {
  if ('http' in definition) {
    const { http } = definition;
    const content = contentOf(http, evaluate);
    const method = http.method ?? (content ? 'POST' : 'GET');
    return { ...transportOf(http, evaluate), method, content, statuses: http.statuses };
  }
  const { header = '', body = '', action = '', errorCodePath = '' } = definition.soap;
  return {
    ...transportOf(definition.soap, evaluate),
    method: 'POST',
    content: envelope(fillXml(header, evaluate), fillXml(body, evaluate)),
    soap: { action: fillText(action, evaluate), errorCodePath: fillText(errorCodePath, evaluate) },
  };
}

/** Its address may be relative to that of its call, as a `Location` header is. */
function buildRollback(definition: Definition, of: Call, evaluate: Evaluate): Call {
  const call = buildCall(definition, evaluate);
  return URL.canParse(call.url) ? call : { ...call, base: of.url };
}

export function rollbackAfter(
  { definition, id, scope }: RollbackTemplate,
  of: Call,
  reply: Reply,
): Undo {
  const steps = { ...scope.steps, ...(id && { [id]: { outcome: 'success' as const, ...reply } }) };
  try {
    return { call: buildRollback(definition, of, evaluator({ ...scope, steps, reply })) };
  } catch (thrown) {
    if (!(thrown instanceof StepError)) throw thrown;
    return { impossible: `The reply does not have what the rollback needs. ${thrown.message}` };
  }
}

export function compensationFor(template: RollbackTemplate, of: Call): Compensation {
  const { definition, id, scope } = template;
  const readsReply = ({ references }: Formula): boolean =>
    references.some(
      ([context, name = id]) =>
        context === 'reply' ||
        (context === 'steps' && id && name?.toLowerCase() === id.toLowerCase()),
    );
  let needsReply = false;
  const evaluate = evaluator(scope);
  const rehearsal = buildRollback(definition, of, (formula) => {
    if (!readsReply(formula)) return evaluate(formula);
    needsReply = true;
    return 'reply';
  });
  if (!needsReply) return { planned: { call: rehearsal }, rehearsal };
  return {
    planned: { unanswered: of, template: { ...template, scope: narrowed(scope, definition) } },
    rehearsal,
    complete: (reply) => rollbackAfter(template, of, reply),
  };
}
