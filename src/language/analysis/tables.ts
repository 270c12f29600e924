/** Persistent tables, so that the thousands of stores of a long program share all that they agree on. */
import type { Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';

/** A value for every natural number, as a Braun tree. Below a node without `halves`, all have its value. */
export interface Table<Value> {
  /** At index 0. */
  readonly value: Value;
  /** For the odd indexes, and for the other even ones. */
  readonly halves?: readonly [Table<Value>, Table<Value>];
}

const MAX_REMEMBERED = 2 ** 18;

export function valueAt<Value>(table: Table<Value>, index: number): Value {
  return index === 0 || !table.halves ? table.value : valueAt(table.halves[(index - 1) & 1], (index - 1) >> 1);
}

export function withValue<Value>(table: Table<Value>, index: number, value: Value): Table<Value> {
  if (valueAt(table, index) === value) return table;
  const [odd, even] = halvesOf(table);
  if (index === 0) return { value, halves: [odd, even] };
  const changed = withValue(index & 1 ? odd : even, (index - 1) >> 1, value);
  return { value: table.value, halves: index & 1 ? [changed, even] : [odd, changed] };
}

function halvesOf<Value>(table: Table<Value>): readonly [Table<Value>, Table<Value>] {
  return table.halves ?? [table, table];
}

/** Gives `a` itself, if `b` adds nothing to it. */
export type Join<Value> = (a: Value, b: Value) => Value;

/** Index by index. It remembers its results, so it costs only as much as the tables have changed since last time. */
export function pointwise<Value>(joinValues: Join<Value>, budget: Budget): Join<Table<Value>> {
  const results = new Map<Table<Value>, Map<Table<Value>, Table<Value>>>();
  let remembered = 0;
  const join: Join<Table<Value>> = (a, b) => {
    if (a === b) return a;
    const known = results.get(a)?.get(b);
    if (known) return known;
    budget.spend();
    const value = joinValues(a.value, b.value);
    const [left, right] = [halvesOf(a), halvesOf(b)];
    const halves = (a.halves ?? b.halves) && ([join(left[0], right[0]), join(left[1], right[1])] as const);
    const isResult = (table: Table<Value>): boolean =>
      table.value === value && (!halves || halvesOf(table).every((half, i) => half === halves[i]));
    const result = [a, b].find(isResult) ?? { value, halves };
    if (++remembered % MAX_REMEMBERED === 0) results.clear();
    cached(results, a, () => new Map<Table<Value>, Table<Value>>()).set(b, result);
    return result;
  };
  return join;
}
