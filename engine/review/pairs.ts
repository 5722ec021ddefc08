// Pairs the items of two lists by a key, but only where the key leaves no doubt.

type Key<Item> = (item: Item) => string | undefined;

/** The items by their keys, less those that share theirs. */
export function uniquely<Item>(items: Item[], keyOf: Key<Item>): Map<string, Item> {
  const [found, shared] = [new Map<string, Item>(), new Set<string>()];
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    if (found.has(key)) shared.add(key);
    found.set(key, item);
  }
  for (const key of shared) found.delete(key);
  return found;
}

/** Adds to `pairs` those not yet in it whose key is theirs alone on both sides. */
export function pairBy<Item>(
  pairs: Map<Item, Item>,
  before: Item[],
  after: Item[],
  keyBefore: Key<Item>,
  keyAfter = keyBefore,
): void {
  const taken = new Set(pairs.values());
  const left = uniquely(before, (item) => (pairs.has(item) ? undefined : keyBefore(item)));
  const right = uniquely(after, (item) => (taken.has(item) ? undefined : keyAfter(item)));
  for (const [key, item] of left) {
    const other = right.get(key);
    if (other !== undefined) pairs.set(item, other);
  }
}
