// What a concept adds to CSOM beyond its entity types. Keys that are ids are in lower case.
import type { Context, Entity, Method } from '../entity.ts';
import type { Json } from '../json.ts';
import type { Site } from '../site/state.ts';

/** The value objects that a request may pass, by `TypeId` in braces. */
export const valueTypes: Record<string, string> = {
  '{168f3091-4554-4f14-8866-b20d48e45b54}': 'SP.ContentTypeCreationInformation',
  '{63fb2c92-8f65-4bbb-a658-b6cd294403f4}': 'SP.FieldLinkCreationInformation',
  '{e247b7fc-095e-4ea4-a4c9-c5d373723d8c}': 'SP.ListCreationInformation',
  '{a265a356-274b-4e6c-b0ef-bbc22bd0969a}': 'SP.ResourcePath',
  '{da0f1e90-296f-480e-bc27-cefe51eff241}': 'SP.ContentTypeId',
};

export interface StaticType {
  /** Each may be an object path or, for its result, an action. */
  methods?: Record<string, Method<Site>>;
  construct?: Method<Site>;
}

/** Static methods and constructors, by `TypeId` in braces. */
export const staticTypes: Record<string, StaticType> = {};

/** For each tag of an identity, the collection (if any) and the method that finds its object. */
export const identitySteps: Record<string, [link: string | undefined, method: string]> = {
  list: ['Lists', 'GetById'],
  field: ['Fields', 'GetById'],
  contenttype: ['ContentTypes', 'GetById'],
  fl: ['FieldLinks', 'GetById'],
  view: ['Views', 'GetById'],
  item: ['Items', 'GetById'],
  folder: [undefined, 'GetFolderById'],
  file: [undefined, 'GetFileById'],
};

/** Finds objects that lie outside any web. Their `identity` is `{factory id}:{rest}`. */
export const objectFactories: Record<string, (rest: string, context: Context) => Entity | null> =
  {};

/** Links that `SetProperty` may set, as `Type.Link`. Each gives what to stage for the object. */
export const settableLinks: Record<string, (object: unknown) => Json> = {};
