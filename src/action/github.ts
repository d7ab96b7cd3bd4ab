import { setTimeout as sleep } from 'node:timers/promises';
import { getOctokit } from '@actions/github';
import { optional } from './inputs.ts';

export type GitHub = ReturnType<typeof getOctokit>;

/** Undefined without a token, or outside a repository's workflow. */
export function connectToGitHub(): GitHub | undefined {
  const token = optional('github-token');
  return token && process.env.GITHUB_REPOSITORY ? getOctokit(token) : undefined;
}

export function httpStatusOf(thrown: unknown): number | undefined {
  return (thrown as { status?: number }).status;
}

/** For work that is safe to repeat. Octokit reports a broken connection as a 500, too. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (const pauseMs of [500, 3000]) {
    try {
      return await work();
    } catch (thrown) {
      if ((httpStatusOf(thrown) ?? 0) < 500) throw thrown;
    }
    await sleep(pauseMs);
  }
  return work();
}
