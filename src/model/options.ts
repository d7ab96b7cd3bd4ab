/** Names and values that a solution or a model carries for whatever reads it. */
export type Options = Record<string, string>;

/** MetaPack's names for the options that mean something here. */
const metaPackNames = {
  order: '_metapack.model.order',
  type: '_metapack.model.type',
  provider: '_metapack.solutiontoolpackage.id',
};

/** Under its short name or MetaPack's, in any case. */
export function optionOf(
  options: Options | undefined,
  name: keyof typeof metaPackNames,
): string | undefined {
  const names = [name, metaPackNames[name]];
  const found = Object.entries(options ?? {}).find(([key]) => names.includes(key.toLowerCase()));
  return found?.[1].trim() || undefined;
}

/** As in MetaPack, a model without an order counts as -1. NaN if it is not a whole number. */
export function orderOf(options: Options | undefined): number {
  const text = optionOf(options, 'order') ?? '-1';
  return /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
}

/** Models of the same order stay as they are listed. */
export function inOrder<T>(models: Iterable<T>, optionsOf: (model: T) => Options | undefined): T[] {
  const rank = (model: T): number => orderOf(optionsOf(model)) || 0;
  return [...models].toSorted((a, b) => rank(a) - rank(b));
}
