import { cached, groupBy } from '../../support/collections.js';
import type { Trace } from '../results.js';

/** The values that a variable or a cell takes in a trace. */
export interface History {
  readonly name: string;
  /** The name without its keys. */
  readonly variable: string;
  /** Each new value, after the number of steps that lead to it. */
  readonly values: readonly (readonly [steps: number, value: string])[];
}

/** In order of appearance, with the cells of a map together. */
export function historiesOf({ start, steps }: Trace): History[] {
  const byName = new Map<string, [number, string][]>();
  [start, ...steps.map(({ changes = [] }) => changes)].forEach((bindings, count) => {
    for (const { name, value } of bindings) {
      const values = cached(byName, name, () => []);
      if (values.at(-1)?.[1] !== value) values.push([count, value]);
    }
  });
  const histories = [...byName].map(([name, values]) => ({ name, variable: name.replace(/\[.*/, ''), values }));
  // Padded, so that 10 comes after 9.
  const keyOf = ({ name }: History): string => name.replace(/\d+/g, (digits) => digits.padStart(16, '0'));
  return [...groupBy(histories, ({ variable }) => variable).values()].flatMap((cells) =>
    cells.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
  );
}
