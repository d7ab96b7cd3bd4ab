import type { Pace } from '../engine/pace.ts';
import type { Queues, Storage } from '../storage/storage.ts';

export type Settings = Record<string, string | undefined>;

/** How a procedure reaches the world. */
export interface Outside {
  settings: Settings;
  /** On a user's own machine, calls need no list of allowed hosts. */
  ownMachine: boolean;
  /** Where queued steps wait. Without `queues`, this process runs them once the rest is over. */
  backend: { storage: Storage; queues?: Queues };
  /** The id of the deployment that is told how queued steps have ended. */
  deployment?: string;
  pace: Pace;
  report: (message: string) => void;
}

/** Whether procedures read this setting, apart from secrets. */
export function isProcedureSetting(name: string): boolean {
  return /^SITEWRIGHT_(ALLOWED_HOSTS|MUST_HANDLE_ERROR|CONNECTION_EXCLUSION_INTERVAL|TRUSTED_CERTIFICATES|CLIENT_CERTIFICATE_\w+)$/.test(
    name,
  );
}
