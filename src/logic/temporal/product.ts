import type { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached, present } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import type { Path } from '../../support/kripke.js';
import { allOf, anyOf, type Acceptance } from './acceptance.js';
import { Buchi, type Letter } from './buchi.js';
import { forEachFairComponent, type AcceptanceAt } from './components.js';
import { fairStatesOf } from './fixpoints.js';
import { fairLasso } from './lasso.js';
import { NodeSet } from './node-tables.js';
import type { Formula } from './normal-form.js';
import type { Reading } from './reading.js';
import { recurrentPartOf } from './rewriting.js';
import { shortestPath, type Digraph } from './search.js';

/**
 * The product of a structure and a formula's automaton, made on the fly. A node is a state together with the
 * automaton's state after reading it.
 */
export class Product implements Digraph {
  readonly budget: Budget;
  readonly automaton: Buchi;
  private readonly shift: number;
  private readonly mask: number;
  private readonly tests: Map<Formula, BitSet>;
  /** States that agree on every test of the automaton have the same number here, and so the same letter. */
  private readonly letterNumbers: Int32Array | Uint8Array;
  private readonly letters: (Letter | undefined)[] = [];
  /** The automaton's next states, by its state and the letter, already shifted into place. */
  private readonly moves: (number[] | undefined)[][] = [];
  private readonly assumed = new Map<Formula, Acceptance>();
  private readonly acceptances = new Map<readonly Formula[], Acceptance>();
  private commonAcceptance: Acceptance | undefined;
  private fairStates: BitSet | undefined;

  constructor(
    private readonly reading: Reading,
    formula: Formula,
    allowance: number,
  ) {
    const { size } = reading.kripke;
    this.budget = reading.budget;
    this.shift = 32 - Math.clz32(size - 1);
    this.mask = ~(-1 << this.shift);
    this.automaton = new Buchi(formula, this.budget, allowance, 2 ** (31 - this.shift));
    this.tests = new Map(this.automaton.tests.map((test) => [test, reading.statesOf(test)]));
    this.letterNumbers = lettersOf([...this.tests.values()], size, this.budget);
  }

  get starts(): number[] {
    return this.movesAt(0, 0);
  }

  stateOf(node: number): number {
    return node & this.mask;
  }

  automatonStateOf(node: number): number {
    return node >>> this.shift;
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

  /** Whether the formula is true of a run to this node however it goes on, and it can go on fairly. */
  settles(node: number): boolean {
    if (!this.automaton.isSatisfied(node >>> this.shift)) return false;
    return (this.fairStates ??= fairStatesOf(this.reading)).has(node & this.mask);
  }

  readonly acceptanceAt: AcceptanceAt = (node) => {
    const assumptions = this.automaton.assumptionsOf(node >>> this.shift);
    return cached(this.acceptances, assumptions, () =>
      allOf([
        (this.commonAcceptance ??= allOf([...this.fulfilments(), this.reading.acceptance(this.mask)])),
        ...assumptions.map((assumption) => this.acceptanceOf(assumption)),
      ]),
    );
  };

  /** Whether the automaton accepts some fair run. */
  hasAcceptedRun(): boolean {
    if (this.automaton.needsNoLoop) return this.acceptedPrefix() !== undefined;
    let isFound = false as boolean;
    forEachFairComponent(this, this.roots(), this.acceptanceAt, {
      onFair: () => (isFound = true),
      isDone: () => isFound,
    });
    // A cut automaton may lack the loop that would follow a prefix.
    return isFound || (this.automaton.isCut && this.acceptedPrefix() !== undefined);
  }

  /** A shortest prefix that settles the matter if there is one, and otherwise a short lasso. */
  acceptedRun(): Path | undefined {
    const lasso = this.automaton.needsNoLoop
      ? undefined
      : fairLasso(this, this.starts, this.acceptanceAt, this.roots());
    const mayHavePrefix = this.automaton.needsNoLoop || this.automaton.hasSatisfiedState;
    const run = (mayHavePrefix ? this.acceptedPrefix() : undefined) ?? lasso;
    return run && { ...run, states: run.states.map((node) => node & this.mask) };
  }

  private acceptedPrefix(): Path | undefined {
    const states = shortestPath(this, this.starts, (node) => this.settles(node));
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
    for (const start of this.starts) level.push(start);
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

  private fulfilments(): Acceptance[] {
    const { automaton, shift } = this;
    return automaton.untils.map((until) => {
      const known: (boolean | undefined)[] = [];
      return { kind: 'meets', test: (node) => (known[node >>> shift] ??= !automaton.putsOff(node >>> shift, until)) };
    });
  }

  private acceptanceOf(assumption: Formula): Acceptance {
    return cached(this.assumed, assumption, (): Acceptance => {
      const { kind, operands, negation } = assumption;
      if (kind === 'and' || kind === 'or') {
        return (kind === 'and' ? allOf : anyOf)(operands.map((operand) => this.acceptanceOf(operand)));
      }
      const often = recurrentPartOf(assumption);
      const states = this.reading.statesOf(often ?? present(recurrentPartOf(negation)).negation);
      return often
        ? { kind: 'meets', test: (node) => states.has(node & this.mask) }
        : { kind: 'avoids', test: (node) => !states.has(node & this.mask) };
    });
  }

  private movesAt(from: number, state: number): number[] {
    while (this.moves.length <= from) this.moves.push([]);
    return this.moves[from][this.letterNumbers[state]] ?? this.findMoves(from, state);
  }

  private findMoves(from: number, state: number): number[] {
    const number = this.letterNumbers[state];
    const letter = (this.letters[number] ??= (test): boolean | undefined => this.tests.get(test)?.has(state));
    const moves = this.automaton.transitions(from, letter).map(({ target }) => target << this.shift);
    return (this.moves[from][number] = moves);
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
