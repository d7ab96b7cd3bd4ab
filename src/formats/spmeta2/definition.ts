import { type Diagnostic, error, type Source } from '../../errors/diagnostic.ts';
import { emptyGuid, normaliseGuid } from '../../model/ids.ts';
import { parseBoolean, parseNumber } from '../../model/spelling.ts';
import { show } from '../../model/wording.ts';
import type { Member } from './parse.ts';

/** An object of the graph. It keeps track of the properties that were looked at. */
export class Entry {
  readonly source: Source;
  readonly #members: Member[];
  readonly #seen = new Set<string>();
  readonly #diagnostics: Diagnostic[];

  constructor({ members, source }: Member, diagnostics: Diagnostic[]) {
    this.source = source;
    this.#members = members;
    this.#diagnostics = diagnostics;
  }

  member(name: string): Member | undefined {
    this.#seen.add(name);
    return this.#members.find((member) => member.name === name);
  }

  /** Does not count as looking at it. */
  peek(name: string): string | undefined {
    return this.#members.find((member) => member.name === name)?.text || undefined;
  }

  sourceOf(name: string): Source {
    return this.member(name)?.source ?? this.source;
  }

  /** Undefined when it is absent, null or empty. */
  text(name: string): string | undefined {
    return this.member(name)?.text || undefined;
  }

  #parsed<T>(
    name: string,
    parse: (text: string) => T | undefined,
    expected: string,
  ): T | undefined {
    const text = this.text(name);
    const value = text === undefined ? undefined : parse(text.trim());
    const source = this.sourceOf(name);
    const message = `Invalid ${name}: found ${show(text)}, expected ${expected}.`;
    const isNew = (): boolean =>
      !this.#diagnostics.some(
        ({ line, column }) => line === source.line && column === source.column,
      );
    if (text !== undefined && value === undefined && isNew())
      this.#diagnostics.push(error('invalid-value', message, source));
    return value;
  }

  flag(name: string): boolean | undefined {
    return this.#parsed(name, parseBoolean, 'true or false');
  }

  number(name: string): number | undefined {
    return this.#parsed(name, parseNumber, 'a number');
  }

  /** All zeros means unset. */
  guid(name: string): string | undefined {
    const id = this.#parsed(name, normaliseGuid, 'a GUID');
    return id === emptyGuid ? undefined : id;
  }

  texts(name: string): string[] {
    return (this.member(name)?.members ?? []).flatMap(({ text }) => text ?? []);
  }

  entries(name: string): Entry[] {
    return (this.member(name)?.members ?? []).map((member) => new Entry(member, this.#diagnostics));
  }

  /** Whether it holds more than .NET gives a property that nobody has set. */
  isSet(name: string): boolean {
    const { text = '', members = [] } = this.member(name) ?? {};
    return members.length > 0 || !['', '0', 'false', emptyGuid].includes(text.trim());
  }

  /** Marks properties that need no action as looked at. */
  pass(...names: string[]): void {
    for (const name of names) this.#seen.add(name);
  }

  /** The properties that are set and were not looked at. */
  unread(): string[] {
    const names = this.#members.map(({ name }) => name).filter((name) => !this.#seen.has(name));
    return names.filter((name) => this.isSet(name));
  }
}

const namingProperties = [
  'InternalName',
  'FieldInternalName',
  'FileName',
  'Name',
  'Title',
  'Key',
  'DisplayName',
  'SecurityGroupName',
  'ContentTypeName',
  'CustomUrl',
  'Url',
];

/** A node of a model, by its definition. The node's own type cannot be relied on. */
export class Definition extends Entry {
  /** The class name without `Definition`, such as `List`. */
  readonly type: string;
  /** `the ListDefinition "Orders"`, for messages. */
  readonly label: string;
  /** The object exists already, and is only found for the sake of its children. */
  readonly isHost: boolean;
  readonly children: Definition[];

  private constructor(node: Entry, value: Member, diagnostics: Diagnostic[]) {
    super(value, diagnostics);
    const name = namingProperties.map((property) => this.peek(property)).find(Boolean);
    this.type = (value.type ?? '').replace(/Definition$/, '');
    this.label = `the ${value.type}${name ? ` ${show(name)}` : ''}`;
    const options = node.member('Options');
    this.isHost = options
      ? new Entry(options, diagnostics).flag('RequireSelfProcessing') === false
      : false;
    this.children = node
      .entries('ChildModels')
      .flatMap((it) => Definition.of(it, diagnostics) ?? []);
    // Notes for the author's own code, which never reach a site.
    this.pass('PropertyBag');
  }

  static of(node: Entry, diagnostics: Diagnostic[]): Definition | undefined {
    const value = node.member('Value');
    if (value?.type) return new Definition(node, value, diagnostics);
    const message =
      'This model node has no definition: expected a Value with its type, in i:type or __type.';
    diagnostics.push(error('missing-property', message, node.source));
    return undefined;
  }

  /** Itself and all below it, in authoring order. */
  all(): Definition[] {
    return [this, ...this.children.flatMap((child) => child.all())];
  }
}
