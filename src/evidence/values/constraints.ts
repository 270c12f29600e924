import type { FunctionSymbol } from '../../language/program/ir.js';
import { calculate } from '../../support/arithmetic.js';
import { cached, groupBy } from '../../support/collections.js';
import { Closure, type AppliedTerm, type Pair } from './closure.js';

/** Values for the terms, equal only where the constraints force it. */
export interface Solution {
  /** The same for equal terms. */
  readonly find: (term: number) => number;
  /** By what `find` gives. */
  readonly literals: ReadonlyMap<number, number | boolean>;
  readonly isNumber: (term: number) => boolean;
}

/** The constraints of one run. This shares no reasoning with the congruence graph, so solving them checks a trace. */
export class Constraints {
  readonly applied: AppliedTerm[] = [];
  readonly equalities: Pair[] = [];
  readonly distinctGroups: (readonly number[])[] = [];
  /** The first of each is below the second. */
  readonly orderings: Pair[] = [];
  readonly constants: number[] = [];
  readonly freshTerms: number[] = [];
  private readonly literals = new Map<number | boolean, number>();
  /** The values that were there from the start, whenever they were first read. */
  private readonly initial: number[] = [];
  private termCount = 0;

  constructor(readonly symbols: readonly FunctionSymbol[]) {}

  get size(): number {
    return this.termCount + this.equalities.length + this.distinctGroups.length + this.orderings.length;
  }

  newTerm(isInitial = false): number {
    if (isInitial) this.initial.push(this.termCount);
    return this.termCount++;
  }

  literal(value: number | boolean): number {
    return cached(this.literals, value, () => this.newTerm());
  }

  fresh(): number {
    return this.freshTerms[this.freshTerms.push(this.newTerm()) - 1];
  }

  declare(constants: readonly number[]): void {
    this.distinctGroups.push(constants);
    for (const constant of constants) this.constants.push(constant);
  }

  apply(symbol: number, args: readonly number[]): number {
    this.applied.push({ term: this.termCount, symbol, args });
    return this.termCount++;
  }

  /** Nothing if the constraints, with these terms set to these numbers, are contradictory. */
  solve(assumed: readonly Pair[] = []): Solution | undefined {
    const closure = new Closure(this.termCount, this.applied, this.symbols);
    const terms = new Map(this.literals);
    const termOf = (value: number): number => cached(terms, value, () => closure.add());
    closure.merge([...this.equalities, ...assumed.map(([term, value]): Pair => [term, termOf(value)])]);
    for (;;) {
      const literals = new Map([...terms].map(([value, term]) => [closure.find(term), value]));
      if (literals.size < terms.size) return undefined;
      const isNumber = (term: number): boolean => typeof literals.get(closure.find(term)) === 'number';
      const solution = { find: closure.find, literals, isNumber };
      let hasMerged = false;
      // Each result is known to the next application at once, so a long count takes one round.
      for (const application of this.applied) {
        const value = this.evaluate(application, solution);
        if (value === undefined || closure.find(termOf(value)) === closure.find(application.term)) continue;
        closure.merge([[application.term, termOf(value)]]);
        literals.set(closure.find(application.term), value);
        hasMerged = true;
      }
      if (!hasMerged) return this.keepsApart(solution) && this.isOrdered(solution) ? solution : undefined;
    }
  }

  private evaluate({ symbol, args }: AppliedTerm, { find, literals }: Solution): number | undefined {
    const { name, role } = this.symbols[symbol];
    if (role !== 'operator') return undefined;
    const operands = args.map((arg) => literals.get(find(arg)));
    return operands.every((operand) => typeof operand === 'number') ? calculate(name, operands) : undefined;
  }

  private keepsApart({ find, literals }: Solution): boolean {
    const earliest = new Map<number, number>();
    for (let term = this.freshTerms.length > 0 ? this.termCount - 1 : -1; term >= 0; term--) {
      earliest.set(find(term), term);
    }
    const initial = new Set(this.initial.map(find));
    return (
      this.distinctGroups.every((group) => new Set(group.map(find)).size === group.length) &&
      [...this.constants, ...this.freshTerms].every((term) => !literals.has(find(term))) &&
      this.freshTerms.every((term) => earliest.get(find(term)) === term && !initial.has(find(term)))
    );
  }

  /** Whether the order has no cycle, with all that the numbers and the operators add to it. */
  private isOrdered({ find, literals, isNumber }: Solution): boolean {
    const isPositive = (term: number): boolean => isNumber(term) && Number(literals.get(find(term))) > 0;
    const numbers = [...literals]
      .filter(([, value]) => typeof value === 'number')
      .sort(([, a], [, b]) => Number(a) - Number(b));
    const pairs = [
      ...this.orderings,
      ...numbers.slice(1).map(([term], i): Pair => [numbers[i][0], term]),
      ...this.applied.flatMap(({ term, symbol, args }): Pair[] => {
        const { name, role } = this.symbols[symbol];
        if (role !== 'operator' || args.length < 2) return [];
        if (name === '+') return args.flatMap((arg, i): Pair[] => (isPositive(args[1 - i]) ? [[arg, term]] : []));
        return name === '-' && isPositive(args[1]) ? [[term, args[0]]] : [];
      }),
    ];
    const above = groupBy(pairs, ([low]) => find(low));
    const belowCounts = new Map(
      [...groupBy(pairs, ([, high]) => find(high))].map(([term, lower]) => [term, lower.length]),
    );
    const free = [...above.keys()].filter((term) => !belowCounts.has(term));
    let removed = 0;
    for (const term of free) {
      for (const high of (above.get(term) ?? []).map((pair) => find(pair[1]))) {
        removed++;
        if (belowCounts.set(high, (belowCounts.get(high) ?? 0) - 1).get(high) === 0) free.push(high);
      }
    }
    return removed === pairs.length;
  }
}
