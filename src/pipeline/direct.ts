import type { Failure } from '../errors/fault.ts';
import { SitewrightError } from '../errors/sitewright-error.ts';
import { type Deployment, readDeployment, type Request } from './deployment.ts';
import { leaseSite, readLine } from './site-line.ts';
import { register } from './submit.ts';
import { takeTurn } from './take-turn.ts';
import type { Worker } from './worker.ts';

const interrupted: Failure = {
  code: 'interrupted',
  message: 'The process that ran this deployment stopped, so the next deployment undid it.',
};

/** Runs a request in this process, with the same journal and lease as the function app uses. */
export async function runDirectly(request: Request, worker: Worker): Promise<Deployment> {
  const { storage } = worker;
  const lease = await leaseSite(storage, request.site);
  if (!lease) {
    throw new SitewrightError(
      'site-busy',
      `Another deployment to ${request.site} is running. Try again when it is over.`,
    );
  }
  try {
    // Whoever is still in line has lost the lease, and so is not coming back.
    for (const id of (await readLine(storage, request.site)).waiting) {
      const earlier = await readDeployment(storage, id);
      if (!earlier) continue;
      worker.log(`The deployment ${id} was interrupted. Settling it first.`);
      await takeTurn(earlier, worker, lease, interrupted);
    }
    const { deployment } = await register(storage, request);
    return await takeTurn(deployment, worker, lease);
  } finally {
    await lease.release();
  }
}
