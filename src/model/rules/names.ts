import { capitalise, listOf, show } from '../wording.ts';
import {
  declared,
  entriesOf,
  finding,
  type Findings,
  labelOf,
  type Survey,
  textOf,
} from './survey.ts';

export function* invalidNames(surveyed: Survey): Findings {
  const templates = surveyed.solution.models.filter(({ compatibility }) => compatibility);
  for (const entry of declared(surveyed, 'field')) {
    // SharePoint takes any name for a site field, and exports have some odd ones.
    if (!entry.parent && templates.some(({ file }) => file === entry.file)) continue;
    const name = textOf(entry, 'name');
    if (name === undefined || /^[A-Za-z_]\w{0,254}$/.test(name)) continue;
    const message = `Invalid internal name ${show(name)}: expected up to 255 of A-Z, a-z, 0-9 and _, not starting with a digit. Put the name that people see in "title".`;
    yield finding(entry, 'name', message);
  }
  for (const entry of declared(surveyed, 'contentType')) {
    const name = textOf(entry, 'name');
    if (name === undefined || (name.length <= 128 && !/[\\/:*?"#%<>{}|~&\t\n]|\.\./.test(name))) {
      continue;
    }
    const message = `Invalid content type name ${show(name)}: expected up to 128 characters, without \\ / : * ? " # % < > { } | ~ & or two dots in a row.`;
    yield finding(entry, 'name', message);
  }
}

export function* longNames(surveyed: Survey): Findings {
  for (const entry of declared(surveyed, 'field')) {
    const length = textOf(entry, 'name')?.length ?? 0;
    if (!entry.parent || length <= 32) continue;
    const message = `${capitalise(labelOf(entry))} has an internal name of ${length} characters. SharePoint may cut it to 32 in a list.`;
    yield finding(entry, 'name', message);
  }
}

function segmentFault(segment: string): string | undefined {
  const character = /["#%*:<>?\\{|}~\t\r\n]/.exec(segment)?.[0];
  if (character === '%') return 'it cannot hold "%"; write spaces and other characters as they are';
  if (character) return `it cannot hold ${show(character)}`;
  if (/^$|^[ .]|[ .]$/.test(segment)) {
    return 'no part of it can be empty, or start or end with a dot or a space';
  }
  return segment.length > 128 ? 'no part of it can be longer than 128 characters' : undefined;
}

function listUrlFault(url: string): string | undefined {
  if (/^https?:|^(sites|teams)\/[^/]+\//i.test(url)) {
    return 'expected one relative to the site, such as Lists/Projects';
  }
  if (/^(lists$|(_api|_layouts|_vti_[^/]*)(\/|$))/i.test(url)) {
    return 'SharePoint keeps it for itself';
  }
  return url.split('/').map(segmentFault).find(Boolean);
}

function viewUrlFault(url: string): string | undefined {
  if (!/^[^\\/]+\.aspx$/i.test(url)) return 'expected a file name alone, such as AllItems.aspx';
  return segmentFault(url);
}

export function* invalidUrls(surveyed: Survey): Findings {
  for (const entry of entriesOf(surveyed, 'list', 'view')) {
    const url = textOf(entry, 'url');
    if (url === undefined) continue;
    const fault = entry.kind.name === 'list' ? listUrlFault(url) : viewUrlFault(url);
    if (fault)
      yield finding(entry, 'url', `Invalid ${entry.kind.label} URL ${show(url)}: ${fault}.`);
  }
}

/** A host is spared the rules for new names, but it must still lie below its parent. */
export function* climbingHosts(surveyed: Survey): Findings {
  for (const entry of entriesOf(surveyed, 'web', 'folder', 'file', 'page', 'resourceFile')) {
    const { namedBy, label } = entry.kind;
    const path = textOf(entry, namedBy);
    if (!entry.node.host || !path?.split(/[\\/]/).some((name) => /^\.\.?$/.test(name))) continue;
    yield finding(
      entry,
      namedBy,
      `Invalid ${label} ${show(path)}: no part of it can be "." or "..".`,
    );
  }
}

export function* missingPrefixes(surveyed: Survey): Findings {
  for (const [kind, given] of Object.entries(surveyed.solution.namePrefixes ?? {})) {
    const prefixes = [given].flat();
    for (const entry of declared(surveyed, kind)) {
      const { namedBy } = entry.kind;
      const written = textOf(entry, namedBy);
      const name = namedBy === 'url' ? written?.split('/').at(-1) : written;
      if (name === undefined || prefixes.some((prefix) => name.startsWith(prefix))) continue;
      const message = `The name of ${labelOf(entry)} must start with ${listOf(prefixes.map(show))}.`;
      yield finding(entry, namedBy, message);
    }
  }
}
