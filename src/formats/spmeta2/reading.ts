import { type Diagnostic, type Source, warning } from '../../errors/diagnostic.ts';
import { builtInField } from '../../model/built-ins.ts';
import type { Kind } from '../../model/kind.ts';
import type { ModelNode, Unsupported } from '../../model/node.ts';
import { normaliseDefinition } from '../../model/normalise.ts';
import { capitalise } from '../../model/wording.ts';
import type { Content } from '../../storage/content.ts';
import type { Definition, Entry } from './definition.ts';

/** Where a definition stands. */
export interface Place {
  /** What its parent is, or stands for: `Site`, `Web`, `List` and so on. */
  type: string;
  /** The node that takes what is read. */
  node: ModelNode;
  /** The sub webs, list and folders above it. */
  path: string[];
  /** Under a link to a group, that group. */
  grantee?: string;
}

export interface Reader {
  /** The types of the places where it may stand. */
  under: string[];
  /** Set for what changes its siblings, which must have been read by then. */
  isLate?: boolean;
  /** Gives the place of its children, if it can have any. */
  read(definition: Definition, place: Place, reading: Reading): Place | void;
  /** Runs once its children have been read. */
  finish?(definition: Definition, own: Place): void;
}

export interface KnownField {
  name: string;
  id?: string;
  type?: string;
  isLeftOut?: boolean;
}

/** What the readers of one file share. */
export class Reading {
  readonly file: string;
  readonly diagnostics: Diagnostic[];
  readonly unsupported: Unsupported[] = [];
  readonly top: Place;
  /** The model's files, by the paths that their nodes have as `source`. */
  readonly contents = new Map<string, Content>();
  /** The model's fields, by id and by internal name in lower case. */
  readonly fields = new Map<string, KnownField>();
  /** The ids of content types, by name in lower case. */
  readonly contentTypeIds = new Map<string, string>();
  /** The paths of the classic pages, in lower case. */
  readonly pagesLeftOut = new Set<string>();
  readonly leftOut = new Set<Definition>();

  constructor(file: string, diagnostics: Diagnostic[]) {
    this.file = file;
    this.diagnostics = diagnostics;
    this.top = { type: 'Web', node: { kind: 'site', definition: {}, children: [] }, path: [] };
  }

  leaveOut(what: string, source: Source): void {
    this.unsupported.push({ what, ...source });
  }

  /** Leaves out a definition with all below it. */
  leaveOutAll(definition: Definition, what: string): void {
    this.leftOut.add(definition);
    this.leaveOut(what, definition.source);
  }

  /** Says so of each property that is set but does nothing here. It does not stop a deployment. */
  noEffect(definition: Definition, names: string[], why: string): void {
    for (const name of names.filter((each) => definition.isSet(each) && !definition.isHost)) {
      const message = `${capitalise(definition.label)} sets ${name}, which has no effect: ${why}.`;
      this.diagnostics.push(warning('no-effect', message, definition.sourceOf(name)));
    }
  }

  /** The field that an entry means. One that is known by its id alone is named by that. */
  field(entry: Entry, idProperty: string, nameProperty: string): KnownField | undefined {
    const [id, name] = [entry.guid(idProperty), entry.text(nameProperty)];
    const key = id ?? name;
    if (key === undefined) return undefined;
    const known = this.fields.get(key.toLowerCase());
    return { name: builtInField(key)?.name ?? name ?? key, ...known, id: known ? undefined : id };
  }

  /** Reports a use of a field that is left out. */
  misses(field: KnownField | undefined, user: string, source: Source): boolean {
    if (field?.isLeftOut)
      this.leaveOut(
        `the use of the field "${field.name}" in ${user}, since that field is left out`,
        source,
      );
    return field?.isLeftOut === true;
  }
}

/** A node being made from a definition. */
export class Draft {
  readonly node: ModelNode;
  readonly #kind: Kind;
  readonly #from: Definition;
  readonly #place: Place;
  readonly #sources: Record<string, Source> = {};

  /** It joins the children of its place at once. A host takes only what names it. */
  constructor(kind: Kind, from: Definition, place: Place, host = false) {
    this.#kind = kind;
    this.#from = from;
    this.#place = place;
    const { source } = from;
    const sources = this.#sources;
    this.node = {
      kind: kind.name,
      definition: {},
      ...(host && { host }),
      children: [],
      source,
      sources,
    };
    place.node.children.push(this.node);
  }

  /** `origin` is the definition's property that the value comes from. */
  set(property: string, value: unknown, origin?: string): this {
    if (value === undefined) return this;
    if (this.node.host && property !== this.#kind.namedBy && property !== 'id') return this;
    const { node } = this;
    node.definition = normaliseDefinition(this.#kind, { ...node.definition, [property]: value });
    if (origin) this.#sources[property] = this.#from.sourceOf(origin);
    return this;
  }

  /** Takes each of our properties from one of the definition's, unless that is null or empty. */
  take(origins: Record<string, string>): this {
    for (const [property, origin] of Object.entries(origins))
      this.set(property, this.#from.text(origin), origin);
    return this;
  }

  /** The place of its children. `segment` is what it adds to their path. */
  inside(type: string, segment?: string): Place {
    return { type, node: this.node, path: [...this.#place.path, ...(segment ? [segment] : [])] };
  }
}
