import * as core from '@actions/core';
import { context } from '@actions/github';

interface Release {
  tag_name?: string;
  draft?: boolean;
  prerelease?: boolean;
}

/** The tag of the release or push that started the workflow. */
export interface Tag {
  name: string;
  version?: string;
  /** Why this solution must not be published for it. */
  objection?: string;
}

function release(): Release | undefined {
  return context.payload.release as Release | undefined;
}

export function isMarkedPrerelease(): boolean {
  return release()?.prerelease === true;
}

/** With a prefix, such as `intranet/`, every other tag belongs to another solution. */
export function readTag(prefix: string): Tag | undefined {
  const name = release()?.tag_name ?? /^refs\/tags\/(.+)/.exec(context.ref)?.[1];
  if (name === undefined) return undefined;
  const rest = name.startsWith(prefix) ? name.slice(prefix.length) : '';
  const version = /^v?(\d+(\.\d+){1,3}([-+].+)?)$/i.exec(rest)?.[1];

  // `on: release` without `types` starts a workflow for these too.
  const isWithdrawn = ['deleted', 'unpublished'].includes(context.payload.action ?? '');
  if (release() && (isWithdrawn || release()?.draft)) {
    return { name, version, objection: `The release ${name} is not published.` };
  }
  if (prefix && !version) {
    return { name, objection: `The tag ${name} is not ${prefix} followed by a version.` };
  }
  return { name, version };
}

export function warnUnlessVersion(tag: Tag | undefined): void {
  if (!tag || tag.version || tag.objection) return;
  core.warning(
    `The tag ${tag.name} is not a version such as v1.2.3, so the manifest's version is used. ` +
      'For a tag such as intranet/v1.2.3, give the input tag-prefix.',
  );
}
