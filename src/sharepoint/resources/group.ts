import { isEmpty } from '../../engine/compare.ts';
import type { Dependant, Subject, Target, Values } from '../../engine/resource.ts';
import {
  type Association,
  associations,
  type GroupDefinition,
  isLogin,
} from '../../model/kinds/security.ts';
import { sourceOf } from '../../model/node.ts';
import type { ObjectToken } from '../area.ts';
import { clash, type Describer, missing, type Scope, wanting } from '../describer.ts';
import { grantsAsDependants } from '../security/grant-uses.ts';
import {
  associatedTitle,
  associationLink,
  claimOf,
  type GroupAddress,
  groupSettings,
  groupSubject,
  groupTitle,
  groupTitled,
  modelledGroups,
  needsOf,
  principalId,
  principalNamed,
  shortName,
} from '../security/principals.ts';
import type { Site, SiteResource } from '../site.ts';
import { asText, pick, sameName, sameText, stated } from '../values.ts';
import { patch, post, typed } from '../wire/rest.ts';
import { catchUp } from './catch-up.ts';

interface MemberAddress extends GroupAddress {
  principal: string;
}

function memberSubject(group: string, principal: string): Subject<MemberAddress> {
  const id = `groupMember:${group}:${principal}`.toLowerCase();
  const key = `${group}/${shortName(principal)}`;
  return { kind: 'groupMember', id, key, address: { group, principal } };
}

function associationSubject(association: Association): Subject<{ association: Association }> {
  const id = `associatedGroup:${association}`;
  return { kind: 'associatedGroup', id, key: association, address: { association } };
}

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

/** REST can make only a user the owner. */
async function setOwner(id: number, owner: string, site: Site): Promise<void> {
  const ownerId = await principalId(owner, site);
  await site.wire.csom((web) => {
    const owned = web.property('SiteGroups').get('GetById', id);
    const owners = web.property(isLogin(owner) ? 'SiteUsers' : 'SiteGroups');
    owned.set('Owner', owners.get('GetById', ownerId));
    owned.call('Update');
  });
}

async function otherUses(title: string, site: Site): Promise<Dependant[]> {
  const [live, all, associated] = await Promise.all([
    groupTitled(title, site),
    site.remember('group owners', () =>
      site.all<{ Title: string; OwnerTitle: string }>('web/sitegroups?$select=Title,OwnerTitle'),
    ),
    Promise.all(associations.map((each) => associatedTitle(each, site))),
  ]);
  const members = (live?.Users ?? []).map(({ LoginName }) => ({
    reason: `${shortName(LoginName)} is a member`,
    endsWith: [memberSubject(title, LoginName).id],
  }));
  const owned = all
    .filter(({ Title, OwnerTitle }) => sameName(OwnerTitle, title) && !sameName(Title, title))
    .map(({ Title }) => {
      const { id } = groupSubject(Title);
      return { reason: `it owns the group ${Title}`, endsWith: [id], heldBy: id };
    });
  const roles = associations
    .filter((_, index) => sameName(associated[index] ?? '', title))
    .map((each) => ({
      reason: `it is the site's ${each} group`,
      endsWith: [],
      heldBy: associationSubject(each).id,
    }));
  return [...members, ...owned, ...roles];
}

export const group: SiteResource<GroupAddress> = {
  kind: 'group',
  label: 'group',
  inherited: true,

  async read(address, site): Promise<Values | undefined> {
    const live = await groupTitled(address.group, site);
    return live && { ...pick(live, groupSettings), Owner: live.Owner?.LoginName ?? null };
  },

  async create(address, values, site) {
    const body = typed('SP.Group', { Title: address.group, ...pick(values, groupSettings) });
    await site.wire.send(post('web/sitegroups', body));
    await catchUp(group, address, pick(values, ['Owner']), site);
  },

  async update(address, values, site) {
    const live = await groupTitled(address.group, site);
    if (!live) return;
    if (values.Owner) await setOwner(live.Id, asText(values.Owner), site);
    const settings = pick(values, groupSettings);
    if (isEmpty(settings)) return;
    await site.wire.send(patch(`web/sitegroups/getbyid(${live.Id})`, 'SP.Group', settings));
  },

  async remove(address, site) {
    const live = await groupTitled(address.group, site);
    if (live) await site.wire.send(post(`web/sitegroups/RemoveById(${live.Id})`));
  },

  same: (property, a, b) =>
    property === 'Owner' ? sameName(asText(a), asText(b)) : sameText(a, b),

  async dependants({ group: title }, site) {
    const found = await Promise.all([
      site.parent ? [] : otherUses(title, site),
      grantsAsDependants(({ principal }) => sameName(principal, title), site),
    ]);
    return found.flat();
  },
};

async function membership(
  { group: title, principal }: MemberAddress,
  site: Site,
): Promise<{ path: string; userId?: number }> {
  const live = await groupTitled(title, site);
  const user = live?.Users.find(({ LoginName }) => sameName(LoginName, principal));
  return { path: `web/sitegroups/getbyid(${live?.Id ?? 0})/users`, userId: user?.Id };
}

export const groupMember: SiteResource<MemberAddress> = {
  kind: 'groupMember',
  label: 'member',
  read: async (address, site) => ((await membership(address, site)).userId ? {} : undefined),
  update: () => Promise.resolve(),

  async create(address, _values, site) {
    const { path } = await membership(address, site);
    await site.wire.send(post(path, typed('SP.User', { LoginName: address.principal })));
  },

  async remove(address, site) {
    const { path, userId } = await membership(address, site);
    if (userId) await site.wire.send(post(`${path}/RemoveById(${userId})`));
  },
};

export const associatedGroup: SiteResource<{ association: Association }> = {
  kind: 'associatedGroup',
  label: 'associated group',
  read: async ({ association }, site) => ({
    group: (await associatedTitle(association, site)) ?? null,
  }),

  async update({ association }, values, site) {
    const id = values.group ? await principalId(asText(values.group), site) : undefined;
    await site.wire.csom((web) => {
      const chosen = id === undefined ? null : web.property('SiteGroups').get('GetById', id);
      web.set(associationLink(association), chosen);
      web.call('Update');
    });
  },

  same: (_property, a, b) => sameName(asText(a), asText(b)),
};

export const groupIdToken: ObjectToken = {
  label: 'group',
  async locate(of, scope) {
    const title = isLogin(of) ? undefined : await principalNamed(of, scope);
    return title === undefined ? undefined : groupSubject(title);
  },
  value: async (address: GroupAddress, site) =>
    (await groupTitled(address.group, site))?.Id.toString(),
};
