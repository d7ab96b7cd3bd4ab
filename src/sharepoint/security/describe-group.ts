import type { Subject, Target } from '../../engine/resource.ts';
import type { GroupDefinition } from '../../model/kinds/security.ts';
import { sourceOf } from '../../model/node.ts';
import { clash, type Describer, missing, type Scope, wanting } from '../describer.ts';
import { associationSubject } from '../resources/associated-group.ts';
import { memberSubject } from '../resources/group-member.ts';
import { sameName, stated } from '../values.ts';
import {
  claimOf,
  groupSubject,
  groupTitle,
  groupTitled,
  modelledGroups,
  needsOf,
  principalNamed,
} from './principals.ts';

/** Whether the model's groups own each other in a ring, so that none can be made first. */
function ownsItsOwner({ title, owner }: GroupDefinition, scope: Scope): boolean {
  const owners = new Map(
    modelledGroups(scope).map((each) => [each.title.toLowerCase(), each.owner?.toLowerCase()]),
  );
  if (owner === undefined || sameName(owner, title)) return false;
  const seen = new Set<string>();
  for (let at: string | undefined = owner.toLowerCase(); at && !seen.has(at); at = owners.get(at)) {
    seen.add(at);
  }
  return seen.has(title.toLowerCase());
}

async function otherMembers(title: string, members: string[], { site }: Scope): Promise<Subject[]> {
  const staying = [...members.map(claimOf), 'sharepoint\\system'];
  return ((await groupTitled(title, site))?.Users ?? [])
    .filter(({ LoginName }) => !staying.includes(LoginName.toLowerCase()))
    .map(({ LoginName }) => memberSubject(title, LoginName));
}

export const describeGroup: Describer = async (node, _parent, scope) => {
  const definition = node.definition as GroupDefinition;
  const { members = [], associate } = definition;
  const [title, owner] = await Promise.all([
    groupTitle(definition.title, scope),
    definition.owner && principalNamed(definition.owner, scope),
  ]);
  if (title === undefined) return missing(`the group ${definition.title}`, node, 'title', scope);
  if (definition.owner && !owner) wanting(`the group ${definition.owner}`, node, 'owner', scope);
  if (ownsItsOwner(definition, scope)) {
    clash(`The group ${title} and its owner own each other.`, node, 'owner', scope);
  }
  const rival = modelledGroups(scope).find((each) => associate && each.associate === associate);
  if (rival && !sameName(rival.title, definition.title)) {
    clash(`${rival.title} is the site's ${associate} group already.`, node, 'associate', scope);
  }

  const subject = groupSubject(title);
  const values = stated({
    Description: definition.description,
    AllowMembersEditMembership: definition.allowMembersEditMembership,
    OnlyAllowMembersViewMembership: definition.onlyAllowMembersViewMembership,
    AllowRequestToJoinLeave: definition.allowRequestToJoinLeave,
    AutoAcceptRequestToJoinLeave: definition.autoAcceptRequestToJoinLeave,
    RequestToJoinLeaveEmailSetting: definition.requestToJoinLeaveEmail,
    Owner: owner || undefined,
  });
  // Members are not parts of the group: they are taken out even when the group has to stay.
  const settings: Target[] = members.map((member, index) => ({
    ...memberSubject(title, claimOf(member)),
    values: {},
    needs: [subject.id],
    source: sourceOf(node, `members/${index}`),
  }));
  if (associate) {
    const association = associationSubject(associate);
    settings.push({ ...association, values: { group: title }, needs: [subject.id] });
  }
  const owners = needsOf(owner || undefined).filter((id) => id !== subject.id);
  const unwanted = definition.removeExistingMembers
    ? await otherMembers(title, members, scope)
    : [];
  return { target: { ...subject, values, needs: owners }, settings, unwanted, reliesOn: owners };
};
