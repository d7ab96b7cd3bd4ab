import type { Text } from '../../model/expression.ts';
import { convertValue } from '../../model/parameter-types.ts';
import type { Parameter } from '../../model/solution.ts';
import type { Element } from '../../xml/xml.ts';
import { attributeOf, childNamed, childrenNamed, isTrue } from './elements.ts';
import { readTokens, type TokenScope } from './tokens.ts';

interface Declaration {
  key: string;
  value: string;
  required: boolean;
}

function byLowerCase<T>(entries: [string, T][]): Map<string, T> {
  return new Map(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

/** A template's parameters. Keys ignore case, and take the spelling that the solution has for them. */
export class TemplateParameters {
  readonly #known: Map<string, { name: string; parameter: Parameter }>;
  readonly #declared: Map<string, Declaration>;
  /** The name of each that is used, and the type that its uses call for. */
  readonly #used = new Map<string, { name: string; type: Parameter['type'] }>();
  readonly #expanding = new Set<string>();

  constructor(root: Element, known: Record<string, Parameter>) {
    this.#known = byLowerCase(
      Object.entries(known).map(([name, parameter]) => [name, { name, parameter }]),
    );
    const list = childNamed(childNamed(root, 'Preferences'), 'Parameters');
    this.#declared = byLowerCase(
      childrenNamed(list, 'Parameter').flatMap((element): [string, Declaration][] => {
        const key = attributeOf(element, 'Key');
        const value = element.textContent?.trim() ? element.textContent : '';
        return key ? [[key, { key, value, required: isTrue(element, 'Required') }]] : [];
      }),
    );
  }

  #nameOf(key: string): string {
    const lower = key.toLowerCase();
    const spelled = this.#known.get(lower)?.name ?? this.#declared.get(lower)?.key;
    return spelled ?? this.#used.get(lower)?.name ?? key;
  }

  /** A parameter's default is a plain value, so one that holds tokens is put where it is used. */
  #isInlined(key: string, scope: Pick<TokenScope, 'resourceNames'>): boolean {
    const value = this.#declared.get(key.toLowerCase())?.value;
    if (!value || this.#known.has(key.toLowerCase())) return false;
    let unresolved = false;
    const text = readTokens(value, {
      resourceNames: scope.resourceNames,
      parameter: ($param) => ({ $param }),
      unresolved: () => (unresolved = true),
    });
    return unresolved || typeof text !== 'string';
  }

  /** Undefined for a parameter whose value refers to itself. */
  use(key: string, scope: TokenScope): Text | undefined {
    const lower = key.toLowerCase();
    if (!this.#isInlined(key, scope)) {
      const name = this.#nameOf(key);
      if (!this.#used.has(lower)) this.#used.set(lower, { name, type: 'string' });
      return { $param: name };
    }
    if (this.#expanding.has(lower)) return undefined;
    this.#expanding.add(lower);
    const text = readTokens(this.#declared.get(lower)?.value ?? '', scope);
    this.#expanding.delete(lower);
    return text;
  }

  /** Notes that a parameter is the whole of a number or a switch. */
  useAs(name: string, type: 'integer' | 'boolean'): void {
    this.#used.set(name.toLowerCase(), { name, type });
  }

  /** Its type, as far as that is settled yet. */
  typeOf(name: string): Parameter['type'] | undefined {
    const key = name.toLowerCase();
    return this.#known.get(key)?.parameter.type ?? this.#used.get(key)?.type;
  }

  declarations(scope: Pick<TokenScope, 'resourceNames'>): Record<string, Parameter> {
    const keys = [...new Set([...this.#declared.keys(), ...this.#used.keys()])];
    const kept = keys.filter((key) => !this.#isInlined(key, scope));
    return Object.fromEntries(kept.map((key) => [this.#nameOf(key), this.#declare(key)]));
  }

  #declare(key: string): Parameter {
    const [declaration, use] = [this.#declared.get(key), this.#used.get(key)];
    const type = use?.type ?? 'string';
    if (declaration?.value) {
      const conversion = convertValue({ type }, declaration.value);
      return { type, default: 'value' in conversion ? conversion.value : declaration.value };
    }
    // PnP does not enforce Required, so nobody is asked for a value that nothing uses.
    if (!use) return { type, required: false };
    if (!declaration || declaration.required) return { type, required: true };
    return type === 'string' ? { type, default: '' } : { type, required: false };
  }
}
