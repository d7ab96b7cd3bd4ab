import type { Source } from '../../errors/diagnostic.ts';
import { partsOf, type Text } from '../../model/expression.ts';
import type { Unsupported } from '../../model/node.ts';
import type { Parameter } from '../../model/solution.ts';
import { show } from '../../model/wording.ts';
import { childElements, type Element, type Node } from '../../xml/xml.ts';
import { attributeOf, childNamed, childrenNamed, isEmpty, isSetting, nameOf } from './elements.ts';
import type { TemplateDocument } from './includes.ts';
import { TemplateParameters } from './parameters.ts';
import { readTokens, type TokenScope } from './tokens.ts';

/** What a reader does with the parts of one element. All other parts are unsupported. */
export interface Coverage {
  /** Attributes that are applied, or that change nothing on SharePoint Online. */
  attributes?: readonly string[];
  /** Attributes that change nothing while they have one of these values. */
  idleAt?: Record<string, RegExp>;
  /** Child elements that are applied, or that change nothing. */
  children?: readonly string[];
  /** Child elements that change nothing if they pass this test. */
  idleIf?: Record<string, (child: Element) => boolean>;
}

export const off = /^(false|0)$/i;
export const on = /^(true|1)$/i;

function own<T>(table: Record<string, T> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** What the readers of one file share. */
export class Template {
  readonly unsupported: Unsupported[] = [];
  readonly parameters: TemplateParameters;
  /** Lower-case names and ids of site objects that were left out, and take their users with them. */
  readonly leftOut = new Set<string>();
  /** Field names by id, because a FieldRef need not have a name. */
  readonly fieldNames = new Map<string, string>();
  readonly resourceNames: ReadonlySet<string>;
  readonly #document: TemplateDocument;

  constructor(document: TemplateDocument, known: Record<string, Parameter>) {
    const { root } = document;
    this.#document = document;
    this.unsupported.push(...document.unresolved);
    this.parameters = new TemplateParameters(root, known);
    const localizations = childrenNamed(childNamed(root, 'Localizations'), 'Localization');
    this.resourceNames = new Set(
      localizations.flatMap((element) => attributeOf(element, 'Name')?.toLowerCase() ?? []),
    );
  }

  sourceOf(node: Node): Source {
    return this.#document.sourceOf(node);
  }

  report(what: string, node: Node): void {
    this.unsupported.push({ what, ...this.sourceOf(node) });
  }

  /**
   * A text with its tokens as expressions. If one cannot be resolved, it is reported and there is
   * no text. Where the text `identifies` an object, that goes for all tokens but parameters.
   */
  text(written: string, node: Node, where: string, identifies = false): Text | undefined {
    if (!written.includes('{')) return written;
    const unresolved = new Set<string>();
    const scope: TokenScope = {
      resourceNames: this.resourceNames,
      parameter: (key) => this.parameters.use(key, scope),
      unresolved: (token) => unresolved.add(token),
    };
    const text = readTokens(written, scope);
    for (const token of unresolved) this.report(`the token ${token} in ${where}`, node);
    if (unresolved.size > 0) return undefined;

    if (identifies && partsOf(text).some((part) => typeof part !== 'string' && '$token' in part)) {
      this.report(`a site token in ${where} (${show(written)})`, node);
      return undefined;
    }
    return text;
  }

  /** Reports each part of an element that asks for something and that `coverage` leaves out. */
  reportRest(element: Element, owner: string, coverage: Coverage): void {
    for (const attribute of Array.from(element.attributes).filter(isSetting)) {
      const { name, value } = attribute;
      if (coverage.attributes?.includes(name) || own(coverage.idleAt, name)?.test(value)) continue;
      this.report(`${name}=${show(value)} of ${owner}`, attribute);
    }
    for (const child of childElements(element)) {
      const name = nameOf(child);
      if (coverage.children?.includes(name) || own(coverage.idleIf, name)?.(child)) continue;
      if (!isEmpty(child)) this.report(`${name} of ${owner}`, child);
    }
  }

  /** The items of a container such as `Lists`. Whatever else it holds is reported. */
  items(
    parent: Element,
    container: string,
    item: string,
    owner: string,
    attributes: string[] = [],
  ): Element[] {
    return childrenNamed(parent, container).flatMap((element) => {
      this.reportRest(element, `${container} of ${owner}`, { attributes, children: [item] });
      return childrenNamed(element, item);
    });
  }
}
