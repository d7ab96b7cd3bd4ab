import { subjectOf } from '../../engine/journal.ts';
import type { Json, Subject, Target, Values } from '../../engine/resource.ts';
import { SitewrightError } from '../../errors/sitewright-error.ts';
import { isLogin, type PermissionsDefinition } from '../../model/kinds/security.ts';
import { type ModelNode, sourceOf } from '../../model/node.ts';
import { authoredIn } from '../authored.ts';
import { clash, type Describer, listUrlOf, missing, type Scope, wanting } from '../describer.ts';
import { siteCollection } from '../live/web.ts';
import { currentUser } from '../security/current-user.ts';
import { isAutomatic, levelNamed, levelSubject } from '../security/levels.ts';
import {
  groupTitled,
  needsOf,
  principalId,
  principalNamed,
  sharedNodes,
  shortName,
} from '../security/principals.ts';
import { resetsBelow } from '../security/reset-below.ts';
import {
  accessAt,
  accessTo,
  grantId,
  type LiveAccess,
  type LiveGrant,
  permissionsSubject,
  type Place,
  type Securable,
  theList,
  theWeb,
  uniqueWithin,
} from '../security/securables.ts';
import type { Site, SiteResource } from '../site.ts';
import { asTexts, sameName } from '../values.ts';
import { literal, post, type RestCall } from '../wire/rest.ts';

// The values of `access`. Beside it, `grants` lists all that an object has of its own. Only a reset
// states it, as null, so that undoing one has the whole list to put back.
const inherited = 'inherited';
const copied = "unique, starting with the parent's grants";
const unique = 'unique';

type Pair = Pick<LiveGrant, 'principal' | 'level'>;
type GrantAddress = Place & Pair;

const spell = ({ principal, level }: Pair): string => `${principal}: ${level}`;
const samePair = (a: Pair, b: Pair): boolean => sameName(spell(a), spell(b));

/** The name of a level cannot hold a colon. */
function parse(text: string): Pair {
  const at = text.lastIndexOf(': ');
  return { principal: text.slice(0, at), level: text.slice(at + 2) };
}

async function securableOf(
  owner: ModelNode | undefined,
  scope: Scope,
): Promise<Securable | undefined> {
  if (!owner) return theWeb;
  if (owner.kind === 'list') return theList(listUrlOf(owner));
  let list = scope.parentOf(owner);
  while (list && list.kind !== 'list') list = scope.parentOf(list);
  const { target } = await scope.describe(owner);
  if (!target) return undefined;
  const { kind, address, id, key } = target;
  return { place: { list: listUrlOf(list), content: { kind, address } }, id, key };
}

function grantSubject(
  on: Securable,
  { principal, level }: Pair,
  site: Site,
): Subject<GrantAddress> {
  return {
    kind: 'grant',
    id: grantId(on, principal, level, site),
    key: `${on.key}: ${level} for ${shortName(principal)}`,
    address: { ...on.place, principal, level },
    partOf: on.id,
  };
}

/** The grants that the model does not name. The caller's stay, or it would lock itself out. */
async function otherGrants(on: Securable, wanted: Subject[], site: Site): Promise<Subject[]> {
  if (!(await site.exists())) return [];
  const [live, caller] = await Promise.all([accessTo(on.place, site), currentUser(site)]);
  return (live?.isUnique ? live.grants : [])
    .filter((each) => each.principalId !== caller.Id)
    .map((each) => grantSubject(on, each, site))
    .filter(({ id }) => !wanted.some((each) => each.id === id));
}

async function describeGrant(
  written: { to: string; level: string },
  property: string,
  { node, on, scope }: { node: ModelNode; on: Securable; scope: Scope },
): Promise<Target[]> {
  const [principal, live] = await Promise.all([
    principalNamed(written.to, scope),
    levelNamed(written.level, scope.site),
  ]);
  const isModelled = sharedNodes('permissionLevel', scope).some(({ definition }) =>
    sameName(definition.name as string, written.level),
  );
  const level = live?.Name ?? (isModelled ? written.level : undefined);
  if (!principal) wanting(`the group ${written.to}`, node, `${property}/to`, scope);
  if (!level) missing(`the permission level ${written.level}`, node, `${property}/level`, scope);
  if (!principal || !level) return [];
  if (live && isAutomatic(live)) {
    clash(`Only SharePoint itself can grant ${level}.`, node, `${property}/level`, scope);
  }
  const target: Target<GrantAddress> = {
    ...grantSubject(on, { principal, level }, scope.site),
    values: {},
    needs: [permissionsSubject(on).id, levelSubject(level).id, ...needsOf(principal)],
    source: sourceOf(node, property),
  };
  return [target];
}

/** What the model says of the permissions above, which must be in place before they are copied. */
async function describedAbove(owner: ModelNode | undefined, scope: Scope): Promise<string[]> {
  const parent = owner && scope.parentOf(owner);
  const home = owner ? scope : scope.above;
  if (!home) return [];
  const siblings = parent?.children ?? home.nodes;
  const nodes = siblings.filter(({ kind }) => kind === 'permissions');
  const described = await Promise.all(nodes.map((node) => home.describe(node)));
  return [
    ...described
      .flatMap(({ target, settings = [] }) => (target ? [target, ...settings] : []))
      .map(({ id }) => id),
    ...(await describedAbove(parent, home)),
  ];
}

export const describePermissions: Describer = async (node, parent, scope) => {
  const { inherit, copy, resetBelow, grants = [] } = node.definition as PermissionsDefinition;
  const { site } = scope;
  const on = await securableOf(parent, scope);
  if (!on) return {};
  if (inherit && !parent && !site.parent) {
    const { ServerRelativeUrl } = await siteCollection(site);
    if (sameName(ServerRelativeUrl.replace(/\/$/, ''), site.path)) {
      clash('The top of a site collection has nothing to inherit from.', node, 'inherit', scope);
    }
  }
  const described = grants.map((each, index) =>
    describeGrant(each, `grants/${index}`, { node, on, scope }),
  );
  const targets = await Promise.all(described);
  const settings = targets.filter((_, index) => !grants[index]?.remove).flat();
  const unwanted = node.definition.removeExistingGrants
    ? await otherGrants(on, settings, site)
    : targets.filter((_, index) => grants[index]?.remove).flatMap((each) => each.map(subjectOf));
  const resets = resetBelow && !inherit ? await resetsBelow(on, parent, scope) : [];
  const values: Values = inherit
    ? { access: inherited, grants: null }
    : { access: copy ? copied : unique };
  const needs = copy ? await describedAbove(parent, scope) : [];
  return {
    target: { ...permissionsSubject(on), values, needs },
    settings: [...settings, ...resets],
    unwanted,
    // A group or a level that the model no longer defines stays for as long as it is granted.
    reliesOn: settings.flatMap((each) => each.needs ?? []),
  };
};

function revoke(path: string, { principalId: id, levelId }: LiveGrant): RestCall {
  return post(
    `${path}/roleassignments/removeroleassignment(principalid=${id},roledefid=${levelId})`,
  );
}

async function give(path: string, { principal, level }: Pair, site: Site): Promise<void> {
  const [id, live] = await Promise.all([principalId(principal, site), levelNamed(level, site)]);
  if (!live) {
    throw new SitewrightError('unknown-reference', `The site has no permission level ${level}.`);
  }
  await site.wire.send(
    post(`${path}/roleassignments/addroleassignment(principalid=${id},roledefid=${live.Id})`),
  );
}

/** A group or a level that someone has deleted since has taken its grants along. */
async function canGive({ principal, level }: Pair, site: Site): Promise<boolean> {
  if (!(await levelNamed(level, site))) return false;
  return isLogin(principal) || (await groupTitled(principal, site)) !== undefined;
}

/** Gives before it revokes, so that nobody who should have access is without it. */
async function setGrants(path: string, wanted: Pair[], site: Site): Promise<void> {
  const current = (await accessAt(path, site))?.grants ?? [];
  const lacking = wanted.filter((pair) => !current.some((each) => samePair(each, pair)));
  const extra = current.filter((each) => !wanted.some((pair) => samePair(each, pair)));
  const given = await Promise.allSettled(
    lacking.map(async (pair) => {
      if (await canGive(pair, site)) await give(path, pair, site);
    }),
  );
  for (const outcome of given) if (outcome.status === 'rejected') throw outcome.reason;
  await site.wire.sendAll(extra.map((each) => revoke(path, each)));
}

async function parentAccess(
  { list }: Place,
  live: LiveAccess,
  site: Site,
): Promise<LiveAccess | undefined> {
  if (list === undefined) return site.parent && accessTo({}, site.parent);
  if (live.itemId === undefined) return accessTo({}, site);
  const { FileDirRef } = await site.wire.get<{ FileDirRef: string }>(
    `${live.path}?$select=FileDirRef`,
  );
  if (sameName(FileDirRef, `${site.path}/${list}`)) return accessTo({ list }, site);
  const folder = `web/getFolderByServerRelativePath(decodedUrl=${literal(FileDirRef)})`;
  return accessAt(`${folder}/ListItemAllFields`, site);
}

/** The grants that a reset would take from people, other than those that the package gave. */
async function othersGrants(place: Place, site: Site): Promise<LiveGrant[]> {
  const live = await accessTo(place, site);
  if (!live) return [];
  const [above, caller] = await Promise.all([parentAccess(place, live, site), currentUser(site)]);
  const where = ({ list, content }: Place): string => JSON.stringify([list, content]);
  const ours = [...authoredIn(site).values()]
    .filter(({ kind, address }) => kind === 'grant' && where(address as Place) === where(place))
    .map(({ address }) => address as Pair);
  const harmless = [...(above?.grants ?? []), ...ours];
  return live.grants.filter(
    (each) => each.principalId !== caller.Id && !harmless.some((pair) => samePair(each, pair)),
  );
}

const isUnique = (access: Json): boolean => access !== null && access !== inherited;

export const permissions: SiteResource<Place> = {
  kind: 'permissions',
  label: 'permissions of',
  isContent: true,

  async read(place, site): Promise<Values | undefined> {
    const live = await accessTo(place, site);
    if (!live?.isUnique) return live && { access: inherited, grants: null };
    return { access: unique, grants: live.grants.map(spell).toSorted() };
  },

  async update(place, { access, grants }, site) {
    const live = await accessTo(place, site);
    if (!live) return;
    const { path } = live;
    if (access === inherited) {
      await site.wire.send(post(`${path}/resetroleinheritance`));
      return;
    }
    if (!live.isUnique) {
      const options = `copyRoleAssignments=${access === copied},clearSubscopes=false`;
      await site.wire.send(post(`${path}/breakroleinheritance(${options})`));
    }
    if (grants) await setGrants(path, asTexts(grants).map(parse), site);
  },

  same: (property, a, b) => property === 'access' && isUnique(a) && isUnique(b),

  complete: (wanted) => (wanted.access === inherited ? { ...wanted, grants: null } : wanted),

  halfway: (_property, live, [before]) => Array.isArray(live) && Array.isArray(before),

  // A web that inherits again takes its lists and items along, also when a break is undone.
  async affects(_action, { list }, site) {
    if (list !== undefined || !(await site.exists())) return [];
    return (await uniqueWithin(site)).map(permissionsSubject);
  },

  // The journal has all that such an update replaces.
  reversible: () => Promise.resolve(true),

  async endangers(place, _before, after, site): Promise<Record<string, string>> {
    if (after.access !== inherited) return {};
    const [grants, within] = await Promise.all([
      othersGrants(place, site),
      place.list === undefined ? uniqueWithin(site) : [],
    ]);
    const lost = [
      ...grants.map(({ principal, level }) => `${level} for ${shortName(principal)}`),
      ...within.map(({ key }) => `the permissions of ${key}`),
    ];
    if (lost.length === 0) return {};
    return {
      access: 'it does not inherit again',
      grants: `that would discard ${lost.join(', ')}`,
    };
  },
};

async function grantAt(address: GrantAddress, site: Site): Promise<[string, LiveGrant] | []> {
  const live = await accessTo(address, site);
  const found = live?.isUnique && live.grants.find((each) => samePair(each, address));
  return found ? [live.path, found] : [];
}

export const grant: SiteResource<GrantAddress> = {
  kind: 'grant',
  label: 'grant on',
  // A sub web that copies grants waits for those of the webs above.
  inherited: true,
  isContent: true,
  read: async (address, site) => ((await grantAt(address, site)).length > 0 ? {} : undefined),
  update: () => Promise.resolve(),

  async create(address, _values, site) {
    const live = await accessTo(address, site);
    if (!live) {
      throw new SitewrightError('vanished', 'What it is for has been deleted. Deploy again.');
    }
    await give(live.path, address, site);
  },

  async remove(address, site) {
    const [path, found] = await grantAt(address, site);
    if (path && found) await site.wire.send(revoke(path, found));
  },
};
