/** Properties that have the same run as their evidence. */
import type { PropertyResult, Trace } from '../../evidence/results.js';
import { groupBy } from '../../support/collections.js';

export function groupedByRun(results: readonly PropertyResult[]): PropertyResult[][] {
  const keyOf = ({ name, verdict, trace, defines }: PropertyResult): string =>
    trace ? JSON.stringify([verdict, defines, trace.loopStart, trace.steps, trace.caveat]) : name;
  return [...groupBy(results, keyOf).values()];
}

/** Of traces with the same steps: the values that all start with, and those that matter to none. */
export function commonPartOf(traces: readonly Trace[]): Trace {
  const inAll = <Item>(listOf: (trace: Trace) => readonly Item[]): Item[] => {
    const lists = traces.map((trace) => new Set(listOf(trace).map((item) => JSON.stringify(item))));
    return listOf(traces[0]).filter((item) => lists.every((list) => list.has(JSON.stringify(item))));
  };
  return {
    ...traces[0],
    start: inAll(({ start }) => start),
    irrelevant: inAll(({ irrelevant }) => irrelevant),
    ...(traces.some(({ mayBeShorter }) => mayBeShorter) && { mayBeShorter: true }),
  };
}
