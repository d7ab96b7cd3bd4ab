import type { Step } from '../../engine/journal.ts';
import { type Diagnostic, error } from '../../errors/diagnostic.ts';
import { Fault } from '../../errors/fault.ts';
import type { Site } from '../site.ts';
import { asText } from '../values.ts';
import { post, typed } from '../wire/rest.ts';
import { shortName, siteUser } from './principals.ts';

const picker = 'SP.UI.ApplicationPages.ClientPeoplePicker';

/** Asks the people picker, which unlike EnsureUser changes nothing. Only a plain no counts. */
async function isUnknown(claim: string, site: Site): Promise<boolean> {
  if (await siteUser(claim, site)) return false;
  const queryParams = typed(`${picker}QueryParameters`, {
    QueryString: shortName(claim),
    MaximumEntitySuggestions: 1,
    PrincipalSource: 15,
    PrincipalType: 15,
  });
  const path = `${picker}WebServiceInterface.ClientPeoplePickerResolveUser`;
  try {
    const { value } = (await site.root.wire.send(post(path, { queryParams }))) as { value: string };
    const entry = JSON.parse(value) as { IsResolved?: boolean; MultipleMatches?: unknown[] } | null;
    return entry?.IsResolved === false && !entry.MultipleMatches?.length;
  } catch (thrown) {
    // Not every identity may search the directory. The write will tell.
    if (thrown instanceof Fault || thrown instanceof SyntaxError) return false;
    throw thrown;
  }
}

function principalIn({ kind, action, address, after }: Step): string {
  if (action === 'remove') return '';
  if (kind === 'group') return asText(after?.Owner);
  const isMine = kind === 'grant' || kind === 'groupMember' || kind === 'user';
  return isMine ? (address as { principal: string }).principal : '';
}

/** Finds sign-in names that the directory lacks. Other claims are only found out when written. */
export async function checkUsers(steps: Step[], site: Site): Promise<Diagnostic[]> {
  const users = new Map(steps.toReversed().map((step) => [principalIn(step), step.source]));
  const found = [...users].map(async ([claim, source]) => {
    if (shortName(claim) === claim || !(await isUnknown(claim, site))) return [];
    const message = `The directory has no user ${shortName(claim)}. Check the sign-in name; a guest must be invited first.`;
    return [error('unknown-user', message, source)];
  });
  return (await Promise.all(found)).flat();
}
