import { builtInContentType, builtInField, isBuiltInListColumn } from '../built-ins.ts';
import { isExpression, sketch } from '../expression.ts';
import {
  deriveContentTypeId,
  deriveFieldId,
  normaliseContentTypeId,
  normaliseListUrl,
  parentContentTypeId,
} from '../ids.ts';
import { type Entry, type Survey, textOf } from './survey.ts';

/** A property in the form in which two of them are compared. */
export function keyOf(entry: Entry, property: string): string | undefined {
  return sketch(entry.node.definition[property])?.toLowerCase() || undefined;
}

/** An id has at most 1,024 characters, and each generation adds 34. */
const maxGenerations = 30;

/** Finds the objects of all models by name or id. Names ignore case, as they do in SharePoint. */
export class Catalogue {
  readonly #index = new Map<string, Entry>();
  /** Children by the identity of their parent, so that a host's join those of what it points at. */
  readonly #members = new Map<string, Entry[]>();
  readonly #unnamedKinds = new Set<string>();
  readonly #positions = new Map<Entry, number>();

  constructor(surveyed: Survey) {
    const entries = [...surveyed.entries, ...surveyed.inherited];
    entries.forEach((entry, position) => this.#positions.set(entry, position));
    const hostsLast = entries.toSorted((a, b) => Number(!!a.node.host) - Number(!!b.node.host));
    for (const entry of hostsLast.filter(({ parent }) => !parent)) this.#add(entry);
    for (const entry of entries.filter(({ kind }) => kind.name === 'contentType')) {
      this.#register(entry, this.contentTypeId(entry));
    }
    for (const entry of hostsLast.filter(({ parent }) => parent)) this.#add(entry);
  }

  #add(entry: Entry): void {
    const { kind, node, parent } = entry;
    const name = textOf(entry, kind.namedBy);
    if (isExpression(node.definition[kind.namedBy])) this.#unnamedKinds.add(kind.name);
    this.#register(entry, keyOf(entry, kind.namedBy));
    this.#register(entry, keyOf(entry, 'id'));
    if (kind.name === 'list')
      this.#register(entry, keyOf(entry, 'title') ?? name?.split('/').at(-1));
    if (kind.name === 'field' && !parent && name && !node.definition.id) {
      this.#register(entry, deriveFieldId(name));
    }
    const group = `${this.scopeOf(entry)}\n${kind.name}`;
    const members = this.#members.get(group) ?? [];
    members.push(entry);
    this.#members.set(group, members);
  }

  #register(entry: Entry, key: string | undefined): void {
    const full = `${this.scopeOf(entry)}\n${entry.kind.name}\n${key?.toLowerCase()}`;
    if (key !== undefined && !this.#index.has(full)) this.#index.set(full, entry);
  }

  /** The same for all nodes that stand for one list or content type. The site's is empty. */
  identityOf(entry: Entry | undefined): string {
    if (!entry) return '';
    const id = keyOf(entry, 'id');
    const original = entry.node.host && id ? (this.find(entry.kind.name, id) ?? entry) : entry;
    const name = keyOf(original, entry.kind.namedBy) ?? `#${this.#positions.get(entry)}`;
    return `${this.identityOf(entry.parent)}/${entry.kind.name} ${name}`;
  }

  scopeOf(entry: Entry): string {
    return this.identityOf(entry.parent);
  }

  find(kind: string, nameOrId: string, parent?: Entry): Entry | undefined {
    return this.#index.get(`${this.identityOf(parent)}\n${kind}\n${nameOrId.toLowerCase()}`);
  }

  members(kind: string, parent?: Entry): Entry[] {
    return this.#members.get(`${this.identityOf(parent)}\n${kind}`) ?? [];
  }

  /** Whether a parameter names an object of this kind, which any reference might then mean. */
  hasUnnamed(kind: string): boolean {
    return this.#unnamedKinds.has(kind);
  }

  list(urlOrTitle: string): Entry | undefined {
    return this.find('list', urlOrTitle) ?? this.find('list', normaliseListUrl(urlOrTitle));
  }

  /** The name or id of a content type's parent, unless that is not known yet. */
  parentOf(entry: Entry): string | undefined {
    const { definition, host } = entry.node;
    if ('parent' in definition) return textOf(entry, 'parent');
    const id = textOf(entry, 'id');
    if (id) return id === '0x' ? undefined : parentContentTypeId(id);
    return host || 'id' in definition ? undefined : '0x01';
  }

  contentTypeId(entry: Entry, generation = 0): string | undefined {
    const name = textOf(entry, 'name');
    if ('id' in entry.node.definition || !name) return textOf(entry, 'id');
    if (entry.node.host) return builtInContentType(name)?.id;
    const parent = generation < maxGenerations ? this.parentOf(entry) : undefined;
    const parentId = parent && this.resolveContentType(parent, generation + 1);
    return parentId ? deriveContentTypeId(parentId, name, textOf(entry, 'idSuffix')) : undefined;
  }

  /** The id that a name or id stands for, if that can be told offline. */
  resolveContentType(nameOrId: string, generation = 0): string | undefined {
    const id = normaliseContentTypeId(nameOrId);
    if (id) return id;
    const entry = this.find('contentType', nameOrId);
    return entry ? this.contentTypeId(entry, generation) : builtInContentType(nameOrId)?.id;
  }

  /** Whether the model gives a list this column, or SharePoint may. */
  hasColumn(list: Entry, nameOrId: string): boolean {
    if (isBuiltInListColumn(nameOrId) || builtInField(nameOrId)) return true;
    if (this.find('field', nameOrId, list)) return true;
    const siteField = this.find('field', nameOrId);
    const keys = siteField ? [nameOrId, keyOf(siteField, 'id') ?? nameOrId] : [nameOrId];
    const links = (kind: string, parent: Entry): boolean =>
      keys.some((key) => this.find(kind, key, parent));
    if (links('listFieldLink', list)) return true;
    return this.members('contentTypeBinding', list).some((binding) =>
      this.#lineage(textOf(binding, 'name')).some((type) => links('fieldLink', type)),
    );
  }

  #lineage(nameOrId: string | undefined): Entry[] {
    const lineage: Entry[] = [];
    for (let next = nameOrId; next && lineage.length < maxGenerations;) {
      const entry = this.find('contentType', next);
      if (!entry) break;
      lineage.push(entry);
      next = this.parentOf(entry);
    }
    return lineage;
  }
}

const catalogues = new WeakMap<Survey, Catalogue>();

export function catalogueOf(surveyed: Survey): Catalogue {
  const catalogue = catalogues.get(surveyed) ?? new Catalogue(surveyed);
  catalogues.set(surveyed, catalogue);
  return catalogue;
}
