import type { Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import type { Constraints, Solution } from './constraints.js';

/** In constraints looked at. */
const MAX_WORK = 400_000;

/**
 * A solution in which the operands of arithmetic are numbers, and if it can be, all that is ordered. The language allows
 * other values there, but a reader thinks of numbers. The search is short, so finding none does not mean that there is none.
 */
export function withWholeNumbers(constraints: Constraints, plain: Solution, budget: Budget): Solution {
  const operands = operandsOf(constraints);
  const others = new Set([...constraints.constants, ...constraints.freshTerms].map(plain.find));
  const ordered = constraints.orderings
    .flat()
    .filter((term) => !others.has(plain.find(term)) && typeof plain.literals.get(plain.find(term)) !== 'boolean');
  for (const terms of [[...operands, ...ordered], ...(ordered.length > 0 ? [operands] : [])]) {
    const found = search(
      constraints,
      plain,
      [...new Set(terms)].sort((a, b) => a - b),
      budget,
    );
    if (found) return found;
  }
  return plain;
}

export function operandsOf({ applied, symbols }: Constraints): number[] {
  return applied.flatMap(({ symbol, args }) => (symbols[symbol].role === 'operator' ? args : []));
}

function search(
  constraints: Constraints,
  start: Solution,
  terms: readonly number[],
  budget: Budget,
): Solution | undefined {
  const reach = Math.min(terms.length + 2, 24);
  let work = MAX_WORK;
  const extend = (solution: Solution, assumed: readonly [number, number][]): Solution | undefined => {
    const { find, literals, isNumber } = solution;
    const open = terms.find((term) => !isNumber(term));
    if (open === undefined) return solution;
    const taken = [...literals.values()].filter((value) => typeof value === 'number');
    const near = [
      ...range(reach),
      ...taken.flatMap((value) => [value + 1, value - 1, value]),
      ...range(reach).map((n) => -1 - n),
    ];
    for (const value of literals.has(find(open)) ? [] : new Set(near)) {
      if ((work -= constraints.size) < 0) return undefined;
      budget.spend(constraints.size);
      const next = constraints.solve([...assumed, [open, value]]);
      const found = next && extend(next, [...assumed, [open, value]]);
      if (found) return found;
    }
    return undefined;
  };
  return extend(start, []);
}
