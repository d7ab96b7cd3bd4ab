import type { Diagnostic, Source } from '../errors/diagnostic.ts';

/** One object of a model: a field, a list, a view. Plain data, so it is packed as it stands. */
export interface ModelNode {
  /** The name of a kind in `kinds.ts`. */
  kind: string;
  /** Has the kind's shape, except that any value may be an expression. */
  definition: Record<string, unknown>;
  /** The object exists already: find it, change nothing on it, and go on to its children. */
  host?: boolean;
  /** Set during a plan on the nodes of a model that has `compatibility: pnp`. */
  likePnp?: boolean;
  children: ModelNode[];
  source?: Source;
  /** Where each property was written, by its path in the definition: `title`, `fields/2`. */
  sources?: Record<string, Source>;
}

/** What one model file describes, whatever its format. */
export interface Model {
  /** Relative to the solution. */
  file: string;
  children: ModelNode[];
  /** Values are spelled as in PnP templates, and what PnP only warns about is a warning. */
  compatibility?: 'pnp';
  /** By language tag: what a site in that language gets instead of `children`. */
  variants?: Record<string, ModelNode[]>;
  /** What the file asks for that Sitewright cannot deploy. */
  unsupported: Unsupported[];
}

export interface Unsupported extends Partial<Source> {
  /** Such as `DataRows of the list "Orders"`. */
  what: string;
}

/** What reading or checking gives. There is no value when too little could be understood. */
export interface Checked<T> {
  value?: T;
  diagnostics: Diagnostic[];
}

/** The place of a property, or of its nearest enclosing value that has one. */
export function sourceOf(node: ModelNode, path = ''): Source | undefined {
  for (let parts = path.split('/'); parts.length > 0; parts = parts.slice(0, -1)) {
    const source = node.sources?.[parts.join('/')];
    if (source) return source;
  }
  return node.source;
}

/** A parameter as a model declares it, not yet checked. */
export interface Declaration {
  name: string;
  parameter: Record<string, unknown>;
  source?: Source;
  /** Where each of its properties was written. */
  sources?: Record<string, Source>;
}
