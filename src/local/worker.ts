import { randomUUID } from 'node:crypto';
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { SitewrightError } from '../errors/sitewright-error.ts';

// The part of Azure's Node worker that `@azure/functions` talks to. Its types are not published.

export interface Binding {
  type: string;
  route?: string;
  methods?: string[];
  authLevel?: string;
  queueName?: string;
  connection?: string;
}

export interface HttpReply {
  statusCode: string;
  headers: Record<string, string>;
  cookies: unknown[];
  body?: { bytes?: Uint8Array };
}

/** A value as the host and worker exchange it: `{ string }`, `{ json }`, `{ http }` and so on. */
export type TypedData = Record<string, unknown>;

export interface AppFunction {
  name: string;
  trigger: Binding;
  /** Logs a failure, and throws it. */
  invoke(input: TypedData, metadata?: Record<string, TypedData>): Promise<HttpReply | undefined>;
}

export interface App {
  functions: AppFunction[];
  /** Resolves when the functions that are running now have finished. */
  idle(): Promise<unknown>;
  terminate(): Promise<void>;
}

interface Registration {
  metadata: { name: string; bindings: Record<string, Binding> };
  handler: unknown;
}

interface Model {
  getCapabilities(offered: object): Promise<{ HttpUri?: string }>;
  getInvocationModel(context: object): {
    getArguments(): Promise<{ context: unknown; inputs: unknown[] }>;
    invokeFunction(context: unknown, inputs: unknown[], handler: unknown): Promise<unknown>;
    getResponse(context: unknown, result: unknown): Promise<{ returnValue?: { http?: HttpReply } }>;
  };
}

type Hook = (context: object) => unknown;

function notImitated(what: string): SitewrightError {
  return new SitewrightError('not-imitated', `The local Functions host does not imitate ${what}.`);
}

export function log(source: string, level: string, message: string): void {
  if (level === 'debug' || level === 'trace') return;
  console.log(`[${source}] ${level === 'information' ? '' : `${level}: `}${message}`);
}

/** The real worker provides its core module in the same way. */
function supplyCore(core: object): void {
  const prototype = Module.prototype as { require: (this: unknown, id: string) => unknown };
  const original = prototype.require;
  prototype.require = function (id) {
    return id === '@azure/functions-core' ? core : original.call(this, id);
  };
}

export async function loadApp(main: string): Promise<App> {
  const registrations: Registration[] = [];
  const hooks: Record<string, Set<Hook>> = { appStart: new Set(), appTerminate: new Set() };
  let model: Model | undefined;
  supplyCore({
    version: '3.0.0',
    hostVersion: '4.0.0',
    log: (level: string, _category: string, message: string) => log('host', level, message),
    setProgrammingModel: (given: Model) => (model = given),
    getProgrammingModel: () => model,
    registerFunction(metadata: Registration['metadata'], handler: unknown) {
      registrations.push({ metadata, handler });
    },
    registerHook(name: string, hook: Hook) {
      if (!hooks[name]?.add(hook)) throw notImitated(`${name} hooks`);
      return { dispose: () => hooks[name]?.delete(hook) };
    },
  });

  await import(pathToFileURL(main).href);
  if (!model) {
    throw new SitewrightError(
      'no-functions',
      `${main} registers no functions. Its bundle must leave @azure/functions-core external.`,
    );
  }
  if ((await model.getCapabilities({})).HttpUri) throw notImitated('HTTP streaming');

  const hookData = {};
  async function runHooks(name: string): Promise<void> {
    for (const hook of hooks[name] ?? []) await hook({ hookData });
  }
  const running = new Set<Promise<unknown>>();
  const functions = registrations.map((each) => functionOf(each, model as Model, running));
  await runHooks('appStart');
  return {
    functions,
    idle: () => Promise.allSettled(running),
    terminate: () => runHooks('appTerminate'),
  };
}

function functionOf(
  { metadata, handler }: Registration,
  model: Model,
  running: Set<Promise<unknown>>,
): AppFunction {
  const { name } = metadata;
  const bindings = Object.entries(metadata.bindings);
  const unknown = bindings.find(([, { type }]) => !/^(http|httpTrigger|queueTrigger)$/.test(type));
  if (unknown) throw notImitated(`the ${unknown[1].type} binding of ${name}`);
  // Binding names are generated, so the trigger is found by its type.
  const found = bindings.find(([, { type }]) => type.endsWith('Trigger'));
  const [triggerName, trigger] = found as [string, Binding];

  const run: AppFunction['invoke'] = async (data, triggerMetadata) => {
    const invocation = model.getInvocationModel({
      invocationId: randomUUID(),
      metadata,
      request: { inputData: [{ name: triggerName, data }], triggerMetadata },
      log: (level: string, _category: string, message: string) => log(name, level, message),
    });
    const { context, inputs } = await invocation.getArguments();
    const result = await invocation.invokeFunction(context, inputs, handler);
    const reply = (await invocation.getResponse(context, result)).returnValue?.http;
    if (reply?.cookies.length) throw notImitated('the cookies of a response');
    return reply;
  };

  return {
    name,
    trigger,
    async invoke(data, triggerMetadata) {
      const call = run(data, triggerMetadata);
      running.add(call);
      try {
        return await call;
      } catch (thrown) {
        log(name, 'error', inspect(thrown));
        throw thrown;
      } finally {
        running.delete(call);
      }
    },
  };
}
