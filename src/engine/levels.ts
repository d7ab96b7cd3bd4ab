/**
 * Groups items so that each comes after those it waits for, in as few levels as possible and in
 * the given order within a level. An item that is not `active` takes no level, but passes on what
 * it waits for. In a cycle, the wait that closes it is ignored.
 */
export function intoLevels<Item>(
  items: Item[],
  waitsFor: (item: Item) => Item[],
  active: (item: Item) => boolean = () => true,
): Item[][] {
  const depths = new Map<Item, number>();

  function depthOf(item: Item): number {
    const known = depths.get(item);
    if (known !== undefined) return known;
    depths.set(item, -1);
    let depth = 0;
    for (const other of waitsFor(item)) {
      depth = Math.max(depth, depthOf(other) + (active(other) ? 1 : 0));
    }
    depths.set(item, depth);
    return depth;
  }

  const levels: Item[][] = [];
  for (const item of items.filter(active)) (levels[depthOf(item)] ??= []).push(item);
  return levels.filter((level) => level.length > 0);
}
