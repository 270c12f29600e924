import { BitSet } from '../support/bit-set.js';
import type { Budget } from '../support/budget.js';
import type { IntList } from '../support/int-list.js';
import type { Kripke } from '../support/kripke.js';
import type { Digraph, NodeTest } from './search.js';

/** An atom that a fair run meets infinitely often. Scheduling constraints alone leave every state a fair run. */
export interface Constraint {
  readonly atom: number;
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

  fairnessTests(): NodeTest[] {
    return this.fairness.map(({ atom }) => {
      const states = this.literal(atom, true);
      return (state) => states.has(state);
    });
  }

  allStates(): BitSet {
    return BitSet.upTo(this.kripke.size);
  }
}
