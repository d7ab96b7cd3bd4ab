import type { Source } from '../../errors/diagnostic.ts';
import type { ParameterReference, Text } from '../../model/expression.ts';
import type { Kind } from '../../model/kind.ts';
import type { ModelNode } from '../../model/node.ts';
import { normaliseDefinition, normaliseValue } from '../../model/normalise.ts';
import { typesOfParameters } from '../../model/parameter-types.ts';
import { accepts, acceptsFreeText, memberOf, type Schema } from '../../model/schema.ts';
import { show } from '../../model/wording.ts';
import type { Element, Node } from '../../xml/xml.ts';
import { attributeOf } from './elements.ts';
import type { Coverage, Template } from './template.ts';

/** `the list "Orders"`, for messages. */
export function labelOf(kind: Kind, element: Element, attribute: string, owner?: string): string {
  const name = attributeOf(element, attribute) ?? attributeOf(element, 'ID');
  return `the ${kind.label} ${show(name ?? '')}${owner ? ` of ${owner}` : ''}`;
}

/** A node being read from an element. It keeps track of the attributes that were looked at. */
export class Draft {
  readonly definition: Record<string, unknown> = {};
  readonly label: string;
  readonly #sources: Record<string, Source> = {};
  readonly #seen: string[] = [];
  readonly #template: Template;
  readonly #kind: Kind;
  readonly #element: Element;
  #abandoned = false;

  constructor(template: Template, kind: Kind, element: Element, label: string) {
    this.#template = template;
    this.#kind = kind;
    this.#element = element;
    this.label = label;
  }

  /** Leaves the object out. The reason must have been reported. */
  abandon(): void {
    this.#abandoned = true;
  }

  set(property: string, value: unknown, node: Node): void {
    this.definition[property] = normaliseValue(memberOf(this.#kind.shape, property), value);
    this.place(property, node);
  }

  place(path: string, node: Node): void {
    this.#sources[path] = this.#template.sourceOf(node);
  }

  /** Sets a property from text that may hold tokens. `where` is PnP's name for it. */
  setText(property: string, written: string, node: Node, where: string): void {
    const { shape, namedBy, identifiedBy = [] } = this.#kind;
    const schema = memberOf(shape, property) ?? {};
    const identifies = [namedBy, 'id', 'template', ...identifiedBy].includes(property);
    const plainOnly = identifies || !acceptsFreeText(schema);
    const text = this.#template.text(written, node, `${where} of ${this.label}`, plainOnly);
    if (text === undefined) {
      if (identifies) this.abandon();
      return;
    }
    const isLoneParameter = typeof text !== 'string' && '$param' in text;
    this.set(property, isLoneParameter ? this.#fit(text, schema) : text, node);
  }

  /** PnP's parameters have no types, so any of them may stand anywhere. */
  #fit(reference: ParameterReference, schema: Schema): Text {
    const { parameters } = this.#template;
    const wanted = (['integer', 'boolean'] as const).find((type) => accepts(schema, type));
    if (wanted) parameters.useAs(reference.$param, wanted);
    const suits = typesOfParameters[parameters.typeOf(reference.$param) ?? 'string'].suits(schema);
    return suits || !acceptsFreeText(schema) ? reference : { $concat: [reference] };
  }

  /** Takes a property from an attribute, or else from the default in PnP's schema. */
  take(attribute: string, property: string, fallback?: boolean): void {
    this.#seen.push(attribute);
    const node = this.#element.getAttributeNode(attribute);
    if (node?.value) this.setText(property, node.value, node, attribute);
    else if (fallback !== undefined) this.definition[property] = fallback;
  }

  /** Reports all that was neither taken nor is covered, and gives the node unless it is left out. */
  finish(coverage: Coverage, children: ModelNode[] = []): ModelNode[] {
    const attributes = [...this.#seen, ...(coverage.attributes ?? [])];
    this.#template.reportRest(this.#element, this.label, { ...coverage, attributes });
    return this.nodes(children);
  }

  nodes(children: ModelNode[] = []): ModelNode[] {
    if (this.#abandoned) return [];
    const kept = Object.entries(this.#sources).filter(
      ([path]) => (path.split('/')[0] ?? '') in this.definition,
    );
    return [
      {
        kind: this.#kind.name,
        definition: normaliseDefinition(this.#kind, this.definition),
        children,
        source: this.#template.sourceOf(this.#element),
        sources: Object.fromEntries(kept),
      },
    ];
  }
}
