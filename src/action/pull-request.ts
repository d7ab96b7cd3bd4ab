import * as core from '@actions/core';
import { context } from '@actions/github';
import { messageOf } from '../errors/sitewright-error.ts';
import { connectToGitHub } from './github.ts';

/** GitHub refuses a longer body. */
export const longestComment = 65_536;

/** Writes the pull request's one comment with this marker. Without the right to, it only warns. */
export async function keepComment(marker: string, text: string): Promise<void> {
  const number = context.payload.pull_request?.number;
  const github = connectToGitHub();
  if (number === undefined || !github) return;

  const { issues, users } = github.rest;
  const issue = { ...context.repo, issue_number: number };
  const body = `${marker}\n${text}`;
  try {
    // The job's own token is no user, and writes as a bot. Anyone can paste the marker.
    const me = await users.getAuthenticated().then(
      ({ data }) => data.login,
      () => undefined,
    );
    const comments = await github.paginate(issues.listComments, { ...issue, per_page: 100 });
    const own = comments.find(
      ({ body: written, user }) =>
        written?.startsWith(marker) && (me ? user?.login === me : user?.type === 'Bot'),
    );
    if (!own) await issues.createComment({ ...issue, body });
    else if (own.body !== body)
      await issues.updateComment({ ...context.repo, comment_id: own.id, body });
  } catch (thrown) {
    core.warning(
      `The plan is in the job summary, but could not be posted as a comment (${messageOf(thrown)}). ` +
        'That takes "permissions: pull-requests: write", which a pull request from a fork never gets.',
    );
  }
}
