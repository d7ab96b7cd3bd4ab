import { SitewrightError } from '../errors/sitewright-error.ts';
import type { LocalSignIn } from './sign-in.ts';

/** What the parent tells the host's process, as JSON in `launchVariable`. */
export interface HostLaunch {
  port: number;
  functionKey: string;
  redeliverySeconds: number;
  signIn?: LocalSignIn;
}

export const launchVariable = 'LOCAL_FUNCTIONS_HOST';
export const readyPrefix = 'Functions host listening at ';

export interface QueueSettings {
  batchSize: number;
  newBatchThreshold: number;
  maxDequeueCount: number;
  /** The pause after a handler fails: `visibilityTimeout`. */
  retrySeconds: number;
  base64: boolean;
}

export interface HostSettings {
  routePrefix: string;
  queues: QueueSettings;
}

interface HostJson {
  extensions?: Record<string, Record<string, string | number> | undefined>;
}

/** `host.json`, in which an `AzureFunctionsJobHost__extensions__…` setting overrides any value. */
export function hostSettings(hostJson: HostJson, environment: NodeJS.ProcessEnv): HostSettings {
  function setting(section: string, name: string, fallback: string | number, form = /^/): string {
    const variable = `AzureFunctionsJobHost__extensions__${section}__${name}`.toLowerCase();
    const override = Object.entries(environment).find(([key]) => key.toLowerCase() === variable);
    const value = String(override?.[1] ?? hostJson.extensions?.[section]?.[name] ?? fallback);
    if (form.test(value)) return value;
    const message = `extensions.${section}.${name} is "${value}". Expected a value like ${fallback}.`;
    throw new SitewrightError('bad-host-setting', message);
  }

  const batchSize = Number(setting('queues', 'batchSize', 16, /^([1-9]|[12]\d|3[0-2])$/));
  const pause = setting('queues', 'visibilityTimeout', '00:00:00', /^\d+:\d+:\d+(\.\d+)?$/);
  return {
    routePrefix: setting('http', 'routePrefix', 'api'),
    queues: {
      batchSize,
      newBatchThreshold: Number(setting('queues', 'newBatchThreshold', batchSize >> 1, /^\d+$/)),
      maxDequeueCount: Number(setting('queues', 'maxDequeueCount', 5, /^[1-9]\d*$/)),
      retrySeconds: Math.ceil(pause.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)),
      base64: /base64/i.test(setting('queues', 'messageEncoding', 'base64', /^(base64|none)$/i)),
    },
  };
}
