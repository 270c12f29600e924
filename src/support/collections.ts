/** The value under `key`, made and stored on first use. */
export function cached<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

export function last<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

/** For a value that the caller knows to exist. */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('a value that must exist is missing');
  return value;
}

/** Consecutive runs that `together` joins. */
export function runsOf<Item>(items: readonly Item[], together: (a: Item, b: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, i) => {
    if (i > 0 && together(items[i - 1], item)) last(runs).push(item);
    else runs.push([item]);
  });
  return runs;
}

/** It is never changed, so several continuations can share one prefix, as in Earley parsing. */
export type List<Item> = { readonly before: List<Item>; readonly item: Item } | null;

export function toArray<Item>(list: List<Item>): Item[] {
  const items: Item[] = [];
  for (let rest = list; rest !== null; rest = rest.before) items.push(rest.item);
  return items.reverse();
}

/** Every way to take one member of each set. */
export function combinations<Member>(sets: readonly Iterable<Member>[]): Member[][] {
  return sets.reduce<Member[][]>(
    (tuples, set) => tuples.flatMap((tuple) => Array.from(set, (member) => [...tuple, member])),
    [[]],
  );
}

/** Items that are equal as JSON count as one. */
export function withoutRepeats<Item>(items: readonly Item[]): readonly Item[] {
  return [...new Map([...new Set(items)].map((item) => [JSON.stringify(item), item])).values()];
}
