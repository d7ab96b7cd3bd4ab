// Webs, lists and items, and the grants on them.
import type { Subject } from '../../engine/resource.ts';
import { idOf } from '../identity.ts';
import { listAt, listPath } from '../live/lists.ts';
import { type Site, unlessMissing } from '../site.ts';
import { isAutomatic } from './levels.ts';

/** The web itself when it is empty. */
export interface Place {
  list?: string;
  /** An item, folder or file of the model, which has no id until it exists. */
  content?: { kind: string; address: unknown };
  itemId?: number;
}

/** A place, with the id and the name of the object that it is. */
export interface Securable {
  place: Place;
  id?: string;
  key: string;
}

export interface LiveGrant {
  principal: string;
  principalId: number;
  level: string;
  levelId: number;
}

export interface LiveAccess {
  path: string;
  itemId?: number;
  isUnique: boolean;
  /** Its own or those that it inherits. */
  grants: LiveGrant[];
  /** Whether SharePoint has given anyone Limited Access, for a grant further down. */
  leadsDown: boolean;
}

interface RawAccess {
  HasUniqueRoleAssignments: boolean;
  RoleAssignments: {
    PrincipalId: number;
    Member: { LoginName: string };
    RoleDefinitionBindings: { Id: number; Name: string; RoleTypeKind: number }[];
  }[];
}

const accessQuery =
  '$select=HasUniqueRoleAssignments,RoleAssignments/PrincipalId,RoleAssignments/Member/LoginName,' +
  'RoleAssignments/RoleDefinitionBindings&$expand=RoleAssignments,RoleAssignments/Member,' +
  'RoleAssignments/RoleDefinitionBindings';

export const theWeb: Securable = { place: {}, key: 'site' };

export function theList(list: string): Securable {
  return { place: { list }, id: idOf.list(list), key: list };
}

export function permissionsSubject({ place, id, key }: Securable): Subject<Place> {
  return { kind: 'permissions', id: `permissions:${id ?? ''}`, key, address: place, partOf: id };
}

/** It names the web, so that a reference from a sub web never fits a like grant further up. */
export function grantId(
  { id = '' }: Securable,
  principal: string,
  level: string,
  site: Site,
): string {
  return `grant:${site.webPath}:${id}:${principal}:${level}`.toLowerCase();
}

export function accessAt(path: string, site: Site): Promise<LiveAccess | undefined> {
  return site.remember(`access ${path.toLowerCase()}`, async () => {
    const raw = await unlessMissing(site.wire.get<RawAccess>(`${path}?${accessQuery}`));
    if (!raw) return undefined;
    const grants = raw.RoleAssignments.flatMap(({ PrincipalId, Member, RoleDefinitionBindings }) =>
      RoleDefinitionBindings.filter((level) => !isAutomatic(level)).map(({ Id, Name }) => ({
        principal: Member.LoginName,
        principalId: PrincipalId,
        level: Name,
        levelId: Id,
      })),
    );
    const leadsDown = raw.RoleAssignments.some((each) =>
      each.RoleDefinitionBindings.some(isAutomatic),
    );
    return { path, isUnique: raw.HasUniqueRoleAssignments, grants, leadsDown };
  });
}

export async function itemIdAt(place: Place, site: Site): Promise<number | undefined> {
  if (!place.content) return place.itemId;
  const { kind, address } = place.content;
  return (await site.resource(kind).itemOf?.(address, site))?.id;
}

/** Undefined while the object does not exist. */
export async function accessTo(place: Place, site: Site): Promise<LiveAccess | undefined> {
  if (place.list === undefined) return accessAt('web', site);
  const path = listPath(place.list, site);
  if (!place.content && place.itemId === undefined) return accessAt(path, site);
  const itemId = await itemIdAt(place, site);
  const access =
    itemId === undefined ? undefined : await accessAt(`${path}/items(${itemId})`, site);
  return access && { ...access, itemId };
}

interface Flagged {
  HasUniqueRoleAssignments: boolean;
}

async function uniqueItems(list: string, site: Site): Promise<Securable[]> {
  if (!(await listAt(list, site))?.ItemCount) return [];
  const items = await site.all<Flagged & { Id: number }>(
    `${listPath(list, site)}/items?$select=Id,HasUniqueRoleAssignments&$top=5000`,
  );
  return items
    .filter((item) => item.HasUniqueRoleAssignments)
    .map(({ Id }) => ({
      place: { list, itemId: Id },
      id: `${idOf.list(list)}#${Id}`,
      key: `item ${Id} of ${list}`,
    }));
}

/**
 * The lists and items of a web that have permissions of their own. Finding items means reading
 * them all, so that is done only under a list that shows Limited Access.
 */
export function uniqueWithin(site: Site): Promise<Securable[]> {
  return site.remember('unique permissions', async () => {
    const lists = await site.all<Flagged & { Hidden: boolean; RootFolder: Record<string, string> }>(
      'web/lists?$select=HasUniqueRoleAssignments,Hidden,RootFolder/ServerRelativeUrl&$expand=RootFolder',
    );
    const found = lists.map(async ({ HasUniqueRoleAssignments: isUnique, Hidden, RootFolder }) => {
      const list = RootFolder.ServerRelativeUrl?.slice(site.path.length + 1) ?? '';
      const access = await accessTo(isUnique ? { list } : {}, site);
      // SharePoint's hidden lists may be closed even to administrators.
      const items = access?.leadsDown && !Hidden ? await uniqueItems(list, site) : [];
      return [...(isUnique ? [theList(list)] : []), ...items];
    });
    return (await Promise.all(found)).flat();
  });
}
