import type { Summary } from './deployment.ts';

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** One sentence on how a deployment ended. */
export function headline({
  status,
  operation,
  site,
  package: id,
  version,
  changes,
}: Summary): string {
  const release = version ? `${id} ${version}` : id;
  const work =
    operation === 'deploy' ? `Deploying ${release} to ${site}` : `Rolling back ${id} on ${site}`;
  switch (status) {
    case 'succeeded': {
      const done =
        operation === 'deploy'
          ? `Deployed ${release} to ${site}`
          : `Rolled ${site} back to ${release}`;
      return `${done} with ${counted(changes.length, 'change')}.`;
    }
    case 'failed':
      return changes.length > 0
        ? `${work} failed in part. As asked, its ${counted(changes.length, 'other change')} stay.`
        : `${work} failed. Nothing was changed.`;
    case 'rolled-back':
      return `${work} failed, and its changes were undone.`;
    case 'needs-attention':
      return `${work} failed, and not all of it could be undone. The next deployment to the site tries again first.`;
    default:
      return `${work} is ${status}.`;
  }
}

export function driftHeadline(changes: number): string {
  if (changes === 0) return 'The site matches what is installed on it.';
  return `The site has drifted. Deploying what is installed again would make ${counted(changes, 'change')}.`;
}
