import { freeVariablesIn, hasQuantifier, junctsOf, type Applied, type Formula } from '../../logic/smt/nodes.js';
import type { Sort } from '../../models/symbolic/sorts.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { cached, combinations, groupBy } from '../../support/collections.js';

/** Some states: those in which some values of the variables make all the conjuncts true. A lemma says that no run has one. */
export interface Cube {
  readonly variables: readonly Applied[];
  readonly conjuncts: readonly Formula[];
  /** Their conjunction. */
  readonly formula: Formula;
}

/** Makes cubes over numbered variables of each sort, so that two that differ only in their variables are one. */
export class Cubes {
  private readonly numbered = new Map<Sort, Applied[]>();
  private readonly known = new Map<string, Cube>();

  constructor(private readonly system: SymbolicSystem) {}

  variable(sort: Sort, number: number): Applied {
    const variables = cached(this.numbered, sort, () => []);
    while (variables.length <= number) variables.push(this.system.sorts.newVariable(`v${variables.length}`, sort));
    return variables[number];
  }

  of(parts: readonly Formula[]): Cube {
    const { terms, sorts } = this.system;
    const bySort = [...groupBy(freeVariablesIn(parts), ({ symbol }) => sorts.ofSymbol(symbol))];
    const variables = bySort.flatMap(([sort, own]) => own.map((_, i) => this.variable(sort, i)));
    const orders = combinations(bySort.map(([, own]) => (own.length > 4 ? [own] : permutationsOf(own))));
    const [{ key, conjuncts }] = orders
      .map((order) => {
        const renamed = [...new Set(parts.map((part) => terms.substitute(part, order.flat(), variables)))];
        return {
          conjuncts: renamed,
          key: renamed
            .map(({ id }) => id)
            .sort((a, b) => a - b)
            .join(),
        };
      })
      .sort((a, b) => (a.key < b.key ? -1 : 1));
    return cached(this.known, key, () => ({ variables, conjuncts, formula: terms.junction('and', conjuncts) }));
  }

  /** Cubes that together have the states of a formula. Only a quantifier inside makes it worth splitting a conjunction. */
  within(formula: Formula, others: readonly Formula[] = []): Cube[] {
    const conjuncts = [...others, ...junctsOf('and', formula)];
    const open = conjuncts.find(
      (each) => each.kind === 'exists' || (each.kind === 'or' && (conjuncts.length === 1 || hasQuantifier(each))),
    );
    if (!open) return [this.of(conjuncts)];
    const rest = conjuncts.filter((each) => each !== open);
    if (!('variable' in open)) return junctsOf('or', open).flatMap((each) => this.within(each, rest));
    const { terms, sorts } = this.system;
    const own = sorts.newVariable('own', sorts.ofSymbol(open.variable.symbol));
    return this.within(terms.substitute(open.body, [open.variable], [own]), rest);
  }
}

function permutationsOf<Item>(items: readonly Item[]): Item[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first, i) => permutationsOf(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));
}
