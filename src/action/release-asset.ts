import { Readable } from 'node:stream';
import { context } from '@actions/github';
import { messageOf, SitewrightError } from '../errors/sitewright-error.ts';
import type { Package } from '../packaging/package.ts';
import { parseVersion } from '../packaging/version.ts';
import { copiesOf } from '../storage/content.ts';
import { connectToGitHub, type GitHub, httpStatusOf, patiently } from './github.ts';

interface Release {
  id: number;
  upload_url: string;
}

/** Attaches the package to the tag's release, which is made if there is none. Says what it did. */
export async function attachToRelease(item: Package, tag: string): Promise<string> {
  const github = connectToGitHub();
  if (!github) throw new SitewrightError('bad-input', 'attach-to-release needs a github-token.');
  try {
    let made: Release | undefined;
    const isNew = await patiently(async () => {
      const release = (await findRelease(github, tag)) ?? (made = await draft(github, item, tag));
      return upload(github, item, release);
    });
    // Only now, because an immutable release takes no files once it is published.
    const published = made && { ...context.repo, release_id: made.id, draft: false };
    if (published) await patiently(() => github.rest.repos.updateRelease(published));
    return isNew
      ? `Attached ${item.fileName} to the release ${tag}.`
      : `The release ${tag} has ${item.fileName} already.`;
  } catch (thrown) {
    throw new SitewrightError(
      'not-attached',
      `Could not attach ${item.fileName} to the release ${tag}: ${messageOf(thrown)}${adviceOn(thrown)}`,
    );
  }
}

function adviceOn(thrown: unknown): string {
  if (/immutable/i.test(messageOf(thrown))) {
    return '\nStart the workflow by pushing the tag: the release is then made with the package in it.';
  }
  const isRefused = [403, 404].includes(httpStatusOf(thrown) ?? 0);
  return isRefused ? '\nGive the job "permissions: contents: write".' : '';
}

async function findRelease(github: GitHub, tag: string): Promise<Release | undefined> {
  const { repos } = github.rest;
  try {
    return (await repos.getReleaseByTag({ ...context.repo, tag })).data;
  } catch (thrown) {
    if (httpStatusOf(thrown) !== 404) throw thrown;
  }
  // A draft is not found by its tag.
  const releases = await github.paginate(repos.listReleases, { ...context.repo, per_page: 100 });
  return releases.find(({ tag_name }) => tag_name === tag);
}

async function draft(github: GitHub, { solution }: Package, tag: string): Promise<Release> {
  const { id, version } = solution.metadata;
  const { data } = await github.rest.repos.createRelease({
    ...context.repo,
    tag_name: tag,
    name: `${id} ${version}`,
    prerelease: parseVersion(version).prerelease.length > 0,
    draft: true,
  });
  return data;
}

/** False when the release has these bytes already. */
async function upload(github: GitHub, item: Package, release: Release): Promise<boolean> {
  const { repos } = github.rest;
  const { fileName: name, content, sha256 } = item;
  const assets = await github.paginate(repos.listReleaseAssets, {
    ...context.repo,
    release_id: release.id,
    per_page: 100,
  });
  const known = assets.find((asset) => asset.name === name);
  if (known?.state === 'uploaded') {
    // Older servers give no digest.
    if (known.digest ? known.digest === `sha256:${sha256}` : known.size === content.size) {
      return false;
    }
    throw new Error('it has a file of that name with other contents.');
  }
  // What a broken upload left behind holds the name.
  if (known) await repos.deleteReleaseAsset({ ...context.repo, asset_id: known.id });

  await github.request({
    method: 'POST',
    url: release.upload_url,
    name,
    headers: { 'content-type': 'application/zip', 'content-length': content.size },
    data: Readable.from(copiesOf(content)),
  });
  return true;
}
