import { BitSet } from '../../support/bit-set.js';
import { last } from '../../support/collections.js';
import type { Path } from '../../support/kripke.js';
import { existsGlobally, existsNext, existsUntil, fairStatesOf } from './fixpoints.js';
import { fairLasso, joinPaths } from './lasso.js';
import type { Formula } from './normal-form.js';
import type { Reading } from './reading.js';
import { restricted, shortestPath, successorsOf } from './search.js';

/** Labels states with CTL formulas. Where the structure is fully known, the two readings are the same object. */
export class CtlChecker {
  private readonly known: Map<Reading, Map<Formula, BitSet>>;

  constructor(
    private readonly sure: Reading,
    private readonly possible: Reading,
  ) {
    this.known = new Map([sure, possible].map((reading) => [reading, new Map<Formula, BitSet>()]));
  }

  /** The states that satisfy the formula in that reading. */
  states(formula: Formula, reading: Reading): BitSet {
    const known = this.known.get(reading);
    const states = known?.get(formula) ?? this.compute(formula, reading);
    known?.set(formula, states);
    return states;
  }

  /**
   * A run along the edges of `paths` that shows why the formula is true in the initial state, for as far as one run
   * can. It is empty of steps for a formula about one state, and absent where no single run shows anything.
   */
  evidence(formula: Formula, paths: Reading): Path | undefined {
    const reading = paths.mode === 'sure' ? this.sure : this.possible;
    const holds = (part: Formula, state: number): boolean => this.states(part, reading).has(state);
    const fair = fairStatesOf(reading);

    const from = (state: number, part: Formula): Path | undefined => {
      if (!part.isTemporal) return { states: [state] };
      if (part.kind === 'and') return fromAll(state, part.operands);
      if (part.kind === 'or') {
        for (const operand of part.operands.toSorted((a, b) => Number(a.isTemporal) - Number(b.isTemporal))) {
          const path = holds(operand, state) ? from(state, operand) : undefined;
          if (path) return path;
        }
        return undefined;
      }
      if (part.quantifier === 'A') return undefined;
      const [left, right] = part.operands;
      const goals = part.kind === 'until' ? [right] : part.operands;
      const isGoal = (next: number): boolean => fair.has(next) && goals.every((goal) => holds(goal, next));
      const way = part.kind === 'release' ? right : left;
      const inside = restricted(paths, (next) => holds(way, next) || isGoal(next));
      const stem = part.kind === 'next' ? stepTo(paths, state, isGoal) : shortestPath(inside, [state], isGoal);
      if (stem) return joinPaths(stem, fromAll(last(stem), goals) ?? { states: [last(stem)] });
      if (part.kind !== 'release') return undefined;
      const acceptance = paths.acceptance();
      return fairLasso(inside, [state], () => acceptance);
    };

    const fromAll = (state: number, parts: readonly Formula[]): Path | undefined => {
      const temporal = parts.filter((part) => part.isTemporal);
      return temporal.length === 0 ? { states: [state] } : temporal.length === 1 ? from(state, temporal[0]) : undefined;
    };

    return from(0, formula);
  }

  private compute(formula: Formula, reading: Reading): BitSet {
    const { kind } = formula;
    if (kind === 'literal') return reading.literal(formula.atom, formula.positive);
    if (formula.quantifier === 'A') {
      const other = reading === this.sure ? this.possible : this.sure;
      return this.states(formula.negation, other).complement(reading.kripke.size);
    }
    const operands: BitSet[] = [];
    for (const operand of formula.operands) operands.push(this.states(operand, reading));
    if (kind === 'and') return operands.reduce((a, b) => a.intersection(b), reading.allStates());
    if (kind === 'or') return operands.reduce((a, b) => a.union(b), new BitSet());
    const [left, right] = operands;
    const fair = fairStatesOf(reading);
    if (kind === 'next') return existsNext(reading, left.intersection(fair));
    if (kind === 'until') return existsUntil(reading, left, right.intersection(fair));
    const ends = left.intersection(right).union(this.neverLeaving(right, reading)).intersection(fair);
    return existsUntil(reading, right, ends.union(existsGlobally(reading, right)));
  }

  /** Where no edge at all leads out of `way`, a run stays in it, even if it is not certain which. */
  private neverLeaving(way: BitSet, reading: Reading): BitSet {
    if (reading === this.possible) return new BitSet();
    const { size } = reading.kripke;
    return existsUntil(this.possible, way, way.complement(size)).complement(size);
  }
}

function stepTo(paths: Reading, state: number, isGoal: (next: number) => boolean): number[] | undefined {
  const next = successorsOf(paths, state).find(isGoal);
  return next === undefined ? undefined : [state, next];
}
