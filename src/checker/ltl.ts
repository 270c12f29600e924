import type { BitSet } from '../support/bit-set.js';
import { LimitError, type Budget } from '../support/budget.js';
import { IntList } from '../support/int-list.js';
import type { Path } from '../support/kripke.js';
import type { Buchi } from './buchi.js';
import { fairStatesOf } from './fixpoints.js';
import type { Formula } from './normal-form.js';
import type { Reading } from './reading.js';
import { fairLasso, hasFairCycle, NodeSet, shortestPath, type Digraph, type NodeTest } from './search.js';

/**
 * The product of a structure and an automaton, made on the fly. A node is a state together with the automaton's state
 * after reading it.
 */
export class Product implements Digraph {
  readonly budget: Budget;
  private readonly shift: number;
  private readonly mask: number;
  private readonly literals: Map<Formula, BitSet>;
  /** States that agree on every literal have the same letter. */
  private readonly letters: Int32Array | Uint8Array;
  /** The automaton's next states, by its state and the letter, already shifted into place. */
  private readonly moves: (number[] | undefined)[][] = [];

  constructor(
    private readonly reading: Reading,
    private readonly automaton: Buchi,
  ) {
    const { size } = reading.kripke;
    this.budget = reading.budget;
    this.shift = 32 - Math.clz32(size - 1);
    this.mask = ~(-1 << this.shift);
    this.literals = new Map(automaton.literals.map((part) => [part, reading.literal(part.atom, part.positive)]));
    this.letters = lettersOf([...this.literals.values()], size, this.budget);
  }

  successors(node: number, out: IntList): void {
    const { firstEdge, targets } = this.reading.kripke;
    for (let edge = firstEdge[node & this.mask], end = firstEdge[(node & this.mask) + 1]; edge < end; edge++) {
      if (!this.reading.has(edge)) continue;
      const state = targets[edge];
      const moves = this.movesAt(node >>> this.shift, state);
      for (let j = 0; j < moves.length; j++) out.push(moves[j] | state);
    }
  }

  /** Whether the automaton accepts some fair run. */
  hasAcceptedRun(): boolean {
    if (this.automaton.needsNoLoop) return this.acceptedPrefix() !== undefined;
    return hasFairCycle(this, this.roots(), this.conditions());
  }

  /** A shortest prefix that settles the matter if there is one, and otherwise a short lasso. */
  acceptedRun(): Path | undefined {
    const lasso = this.automaton.needsNoLoop
      ? undefined
      : fairLasso(this, this.movesAt(0, 0), this.conditions(), this.roots());
    const mayHavePrefix = this.automaton.needsNoLoop || this.automaton.hasSatisfiedState;
    const run = (mayHavePrefix ? this.acceptedPrefix() : undefined) ?? lasso;
    return run && { ...run, states: run.states.map((node) => node & this.mask) };
  }

  private acceptedPrefix(): Path | undefined {
    let fair: BitSet | undefined;
    const settles = (node: number): boolean =>
      this.automaton.isSatisfied(node >>> this.shift) && (fair ??= fairStatesOf(this.reading)).has(node & this.mask);
    const states = shortestPath(this, this.movesAt(0, 0), settles);
    return states && { states };
  }

  /**
   * Where the search for a cycle starts: the first nodes that are not transient, found breadth first in batches of
   * growing size. That visits states in the order stored, which is several times quicker than going depth first.
   */
  private *roots(): Generator<Int32Array> {
    const isTransient: (boolean | undefined)[] = [];
    const seen = new NodeSet();
    const roots = new IntList();
    let [level, next] = [new IntList(), new IntList()];
    for (const start of this.movesAt(0, 0)) level.push(start);
    for (let batchSize = 1; level.length > 0; [level, next] = [next, level]) {
      next.length = 0;
      for (let i = 0; i < level.length; i++) {
        const node = level.items[i];
        if (!seen.add(node)) continue;
        this.budget.spend();
        if ((isTransient[node >>> this.shift] ??= this.automaton.isTransient(node >>> this.shift))) {
          this.successors(node, next);
        } else roots.push(node);
      }
      if (roots.length < batchSize && next.length > 0) continue;
      yield roots.view();
      batchSize = 4 * roots.length;
      roots.length = 0;
    }
  }

  private conditions(): NodeTest[] {
    const { automaton, shift, mask } = this;
    const fulfilled = automaton.untils.map((until): NodeTest => {
      const known: (boolean | undefined)[] = [];
      return (node) => (known[node >>> shift] ??= !automaton.putsOff(node >>> shift, until));
    });
    const fair = this.reading.fairnessTests().map(
      (test): NodeTest =>
        (node) =>
          test(node & mask),
    );
    return [...fulfilled, ...fair];
  }

  private movesAt(from: number, state: number): number[] {
    while (this.moves.length <= from) this.moves.push([]);
    return this.moves[from][this.letters[state]] ?? this.findMoves(from, state);
  }

  private findMoves(from: number, state: number): number[] {
    const transitions = this.automaton.transitions(from, (literal) => this.literals.get(literal)?.has(state));
    if (this.automaton.size * 2 ** this.shift > 2 ** 31) {
      throw new LimitError('size', "the formula's automaton is too large for a model of this size; split the property");
    }
    return (this.moves[from][this.letters[state]] = transitions.map(({ target }) => target << this.shift));
  }
}

/** Numbers the states so that two have the same number when the same sets contain them. */
function lettersOf(sets: readonly BitSet[], size: number, budget: Budget): Int32Array | Uint8Array {
  const letters = sets.length <= 8 ? new Uint8Array(size) : new Int32Array(size);
  let count = 1;
  for (const set of sets) {
    budget.spend(size >> 4);
    const refined = new Int32Array(2 * count).fill(-1);
    count = 0;
    for (let state = 0; state < size; state++) {
      const key = 2 * letters[state] + (set.has(state) ? 1 : 0);
      if (refined[key] < 0) refined[key] = count++;
      letters[state] = refined[key];
    }
  }
  return letters;
}
