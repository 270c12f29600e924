import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import type { IntList } from '../../support/int-list.js';
import type { Kripke } from '../../support/kripke.js';
import { allOf, anyOf, type Acceptance } from './acceptance.js';
import type { Formula } from './normal-form.js';
import type { Digraph } from './search.js';

/** `G F premise -> G F atom`, or just `G F atom`. Scheduling constraints alone leave every real state a fair run. */
export interface Constraint {
  readonly atom: number;
  readonly premise?: number;
  readonly isScheduling: boolean;
}

/**
 * One way to read a structure that is known only in part. What exists in the `sure` reading exists in the real system,
 * and what exists in the real system exists in the `possible` one. `suspected` is `possible` without the unexplored
 * states: its runs are the ones worth replaying. Only `possible` has edges into those states.
 */
export class Reading implements Digraph {
  private readonly skippedEdges: BitSet | undefined;
  private readonly stateLimit: number;
  private readonly knownParts = new Map<Formula, BitSet>();

  constructor(
    readonly kripke: Kripke,
    readonly mode: 'sure' | 'possible' | 'suspected',
    readonly fairness: readonly Constraint[],
    readonly budget: Budget,
  ) {
    this.skippedEdges = mode === 'sure' && !kripke.uncertainEdges.isEmpty() ? kripke.uncertainEdges : undefined;
    this.stateLimit = mode === 'possible' ? kripke.size : kripke.explored;
  }

  /** Whether every state is known to start a fair run. */
  get isAlwaysFair(): boolean {
    return this.fairness.every((constraint) => constraint.isScheduling);
  }

  successors(state: number, out: IntList): void {
    const { firstEdge, targets } = this.kripke;
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) if (this.has(edge)) out.push(targets[edge]);
  }

  has(edge: number): boolean {
    return this.kripke.targets[edge] < this.stateLimit && !this.skippedEdges?.has(edge);
  }

  /** The states in which the atom has this value. */
  literal(atom: number, value: boolean): BitSet {
    const { sure, refuted } = this.kripke.atoms[atom];
    return this.mode === 'sure' ? (value ? sure : refuted) : (value ? refuted : sure).complement(this.kripke.size);
  }

  /** The states that satisfy a formula without temporal operators. */
  statesOf(formula: Formula): BitSet {
    this.budget.spend(this.kripke.size >> 5);
    if (formula.kind === 'literal') return this.literal(formula.atom, formula.positive);
    const parts = formula.operands.map((operand) => cached(this.knownParts, operand, () => this.statesOf(operand)));
    return formula.kind === 'and'
      ? parts.reduce((a, b) => a.intersection(b), this.allStates())
      : parts.reduce((a, b) => a.union(b), new BitSet());
  }

  /** What a fair cycle does. A node's state is in the bits of `mask`. */
  acceptance(mask = -1): Acceptance {
    return allOf(
      this.fairness.map(({ atom, premise }): Acceptance => {
        const goals = this.literal(atom, true);
        const served: Acceptance = { kind: 'meets', test: (node) => goals.has(node & mask) };
        if (premise === undefined) return served;
        // Not the states where the premise is true: an undetermined one must count against the sure reading.
        const calm = this.literal(premise, false);
        return anyOf([served, { kind: 'avoids', test: (node) => !calm.has(node & mask) }]);
      }),
    );
  }

  allStates(): BitSet {
    return BitSet.upTo(this.kripke.size);
  }
}
