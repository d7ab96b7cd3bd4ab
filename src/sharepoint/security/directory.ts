// Asks the people picker, which unlike EnsureUser changes nothing.
import { Fault } from '../../errors/fault.ts';
import type { Site } from '../site.ts';
import { literal, post, typed } from '../wire/rest.ts';
import { shortName, siteUser } from './principals.ts';

const picker = 'SP.UI.ApplicationPages.ClientPeoplePicker';

interface PickerEntry {
  Key?: string;
  IsResolved?: boolean;
  MultipleMatches?: unknown[];
}

async function lookUp(name: string, { root }: Site): Promise<PickerEntry | undefined> {
  const queryParams = typed(`${picker}QueryParameters`, {
    QueryString: name,
    MaximumEntitySuggestions: 1,
    PrincipalSource: 15,
    PrincipalType: 15,
  });
  const path = `${picker}WebServiceInterface.ClientPeoplePickerResolveUser`;
  try {
    const { value } = (await root.wire.send(post(path, { queryParams }))) as { value: string };
    return (JSON.parse(value) as PickerEntry | null) ?? undefined;
  } catch (thrown) {
    // Not every identity may search the directory. The write will tell.
    if (thrown instanceof Fault || thrown instanceof SyntaxError) return undefined;
    throw thrown;
  }
}

/** Only a plain no about a sign-in name counts. */
export async function isUnknownUser(claim: string, site: Site): Promise<boolean> {
  if (shortName(claim) === claim || (await siteUser(claim, site))) return false;
  const entry = await lookUp(shortName(claim), site);
  return entry?.IsResolved === false && !entry.MultipleMatches?.length;
}

export const everyoneName = 'Everyone except external users';

/** Its claim ends in the tenant's id. Most sites have met it; the picker knows it only in English. */
export function everyoneExceptExternal({ root }: Site): Promise<string | undefined> {
  return root.remember(everyoneName, async () => {
    const filter = `startswith(LoginName,${literal('c:0-.f|rolemanager|spo-grid-all-users')})`;
    const path = `web/siteusers?$filter=${filter}&$select=LoginName`;
    const [known] = await root.all<{ LoginName: string }>(path);
    if (known) return known.LoginName;
    const entry = await lookUp(everyoneName, root);
    return entry?.IsResolved ? entry.Key : undefined;
  });
}
