import { type Alteration, alterationsIn } from '../engine/alterations.ts';
import { read } from '../engine/compare.ts';
import {
  authoredBy,
  type Journal,
  type Owned,
  startedSteps,
  type Step,
  subjectOf,
} from '../engine/journal.ts';
import type { Authored, Subject, Target } from '../engine/resource.ts';
import type { ParameterValues } from '../model/solution.ts';
import { type Digests, digestsMet } from '../sharepoint/files/digests.ts';
import { galleryFiles, readRecordFile, recordTarget } from '../sharepoint/resources/gallery.ts';
import type { Site } from '../sharepoint/site.ts';
import { decodeDocument, encodeDocument } from '../storage/documents.ts';

export interface Release {
  version: string;
  sha256: string;
  /** Where the package is in the site's gallery. */
  path: string;
  /** A secret is held as the name of its setting. */
  parameters: ParameterValues;
  deployedAt: string;
  /** What it did to objects that were there before, oldest first. */
  altered: Alteration[];
}

/** What a package has done to a site. Writing this is what makes a release the installed one. */
export interface ReleaseRecord {
  id: string;
  /** Oldest first; the last is installed. A rollback drops those that it takes back. */
  releases: Release[];
  /** What the package has created and the site still has, kept objects included. */
  owned: Owned[];
  /** The ids of all that the installed release names or relies on. */
  uses: string[];
  /** The items, files and pages that it has written. */
  authored: Authored[];
  /** The hashes of its files, so that a plan need not download them. */
  digests?: Digests;
}

/** The record as it will be, but for what the deployment turns out to do. */
export interface RecordDraft {
  record: ReleaseRecord;
  /** False when the last release was installed before, and has its alterations already. */
  isNew: boolean;
}

const suffix = '.sitewright.json';

function pathOf(packageId: string): string {
  return packageId.toLowerCase() + suffix;
}

async function readAt(path: string, site: Site): Promise<ReleaseRecord | undefined> {
  const bytes = await readRecordFile(path, site);
  return bytes && decodeDocument<ReleaseRecord>(bytes, `the release record ${path} on ${site.url}`);
}

export function readRecord(packageId: string, site: Site): Promise<ReleaseRecord | undefined> {
  return readAt(pathOf(packageId), site);
}

export async function installedRecords(site: Site): Promise<ReleaseRecord[]> {
  const paths = (await galleryFiles(site)).filter((name) => name.endsWith(suffix));
  const records = await Promise.all(paths.toSorted().map((path) => readAt(path, site)));
  return records.filter((record) => record !== undefined);
}

/** The ids that the site's other packages rely on, which no upgrade of this one may remove. */
export async function usedByOthers(packageId: string, site: Site): Promise<Set<string>> {
  const others = (await installedRecords(site)).filter(
    ({ id }) => pathOf(id) !== pathOf(packageId),
  );
  return new Set(others.flatMap(({ uses }) => uses));
}

export async function finishRecord(
  { record, isNew }: RecordDraft,
  journal: Journal,
  site: Site,
): Promise<Target> {
  const steps = startedSteps(journal);
  const created = steps.filter(
    ({ action, role }) => action === 'create' && (role === undefined || role === 'side-effect'),
  );
  const altered = isNew ? await alterationsIn(journal, record.owned, site) : undefined;
  const releases = record.releases.map((release) =>
    altered && release === record.releases.at(-1) ? { ...release, altered } : release,
  );
  const [owned, authored] = await Promise.all([
    stillThere(ownedAfter(record, created), record, site),
    stillThere(authoredBy(journal, site), record, site),
  ]);
  const digests = digestsMet(site, record.digests);
  const text = Buffer.from(
    encodeDocument({ ...record, releases, owned, authored, digests }),
  ).toString();
  return recordTarget(pathOf(record.id), text);
}

function ownedAfter(record: ReleaseRecord, created: Step[]): Owned[] {
  const owned = new Map(record.owned.map((object) => [object.id, object]));
  for (const step of created) {
    owned.set(step.id, { ...subjectOf(step), ...(step.role && { sideEffect: true }) });
  }
  return [...owned.values()];
}

/** What is gone is forgotten: should someone make an object of the same name, it will be theirs. */
async function stillThere<T extends Subject>(
  objects: T[],
  record: ReleaseRecord,
  site: Site,
): Promise<T[]> {
  const uses = new Set(record.uses);
  const present = await Promise.all(
    objects.map(async (object) =>
      uses.has(object.id) || (await read(object, site)) ? [object] : [],
    ),
  );
  return present.flat();
}
