import type { Applied, Formula } from '../../../logic/smt/nodes.js';
import type { SymbolicSystem } from '../../../models/symbolic/translation.js';
import type { Budget } from '../../../support/budget.js';
import { present, range } from '../../../support/collections.js';
import { restrictionIn } from '../restriction.js';
import { Columns, type Column } from './columns.js';
import { Compiler } from './compiler.js';
import { Instance } from './instance.js';
import { Simulator } from './simulator.js';

/** A state of the sample, with values for some variables. */
export interface Witness {
  readonly state: number;
  readonly values: ReadonlyMap<Applied, number>;
}

/** After so many walks without a new state, there are few or none left. */
const MAX_IDLE_WALKS = 64;
const MAX_WORDS = 12_000_000;
const MAX_ASSIGNMENTS = 1000;
/** In words. All assignments are tried on the first block of states before the next, since most cubes are met early. */
const FIRST_BLOCK = 4;
const MAX_BLOCK = 1024;

/** Reachable states of a small instance. A cube that one of them meets is no lemma. */
export class Sample {
  readonly instance: Instance;
  readonly simulator: Simulator;
  private readonly compiler: Compiler;
  private readonly columns: Columns;

  constructor(
    private readonly system: SymbolicSystem,
    private readonly budget: Budget,
  ) {
    this.instance = new Instance(system);
    this.compiler = new Compiler(this.instance);
    this.simulator = new Simulator(this.instance, this.compiler, budget);
    this.columns = new Columns(this.instance, this.compiler, this.simulator, budget);
  }

  get size(): number {
    return this.simulator.rows.size;
  }

  grow(work: number): void {
    const end = this.budget.work + work;
    for (
      let idle = 0;
      idle < MAX_IDLE_WALKS && this.budget.work < end && this.size * this.instance.width < MAX_WORDS;
    ) {
      const known = this.size;
      this.budget.spend(16);
      this.simulator.walk();
      idle = this.size > known ? 0 : idle + 1;
    }
  }

  /** The first state, from `from` on, that meets a conjunction. */
  witness(given: readonly Formula[], from = 0): Witness | undefined {
    const { columns, size } = this;
    const variables = [...new Set(given.flatMap((conjunct) => columns.variablesOf(conjunct)))];
    const tries = this.assignmentsFor(variables, given).map((assignment) => ({
      assignment,
      columns: new Array<Column>(),
    }));
    const conjuncts = given.toSorted((a, b) => this.rankOf(a) - this.rankOf(b));
    const [words, states] = [0, 1].map(() => new Int32Array(Math.min(MAX_BLOCK, (size >> 5) + 1)));
    for (
      let first = from >> 5, length = FIRST_BLOCK;
      32 * first < size;
      first += length, length = Math.min(4 * length, MAX_BLOCK)
    ) {
      const all = Math.min(length, Math.ceil(size / 32) - first);
      for (const { assignment, columns: own } of tries) {
        let count = all;
        for (let i = 0; i < all; i++) words[i] = first + i;
        states.fill(-1, 0, all);
        if (32 * (first + all) > size) states[all - 1] = (1 << (size & 31)) - 1;
        for (let i = 0; i < conjuncts.length && count > 0; i++) {
          this.budget.spend(1 + (count >> 6));
          count = (own[i] ??= columns.of(conjuncts[i], variables, assignment)).narrow(words, states, count);
        }
        if (count === 0) continue;
        const state = 32 * words[0] + 31 - Math.clz32(states[0] & -states[0]);
        return { state, values: new Map(variables.map((variable, i) => [variable, assignment[i]])) };
      }
    }
    return undefined;
  }

  /** False if one of its variables has no value. */
  holds(formula: Formula, { state, values }: Witness): boolean {
    const { compiler } = this;
    const variables = this.columns.variablesOf(formula);
    if (!variables.every((variable) => values.has(variable))) return false;
    for (const variable of variables) compiler.values[compiler.slotOf(variable)] = present(values.get(variable));
    this.budget.spend();
    this.simulator.focus(state);
    return compiler.test(formula)() && !compiler.hasMissed;
  }

  /** What is worth trying for a variable, given conjuncts that may put it in a set. */
  valuesFor(variable: Applied, conjuncts: readonly Formula[]): readonly number[] {
    const { terms, sorts } = this.system;
    const sort = sorts.ofSymbol(variable.symbol);
    const set = sort.sets.find(({ predicate }) => conjuncts.includes(terms.holds(predicate, [variable])));
    return set ? this.instance.membersOf(set) : this.instance.poolOf(sort);
  }

  /** What is cheap to evaluate and seldom true comes first. */
  private rankOf(formula: Formula): number {
    const restriction = restrictionIn(formula);
    if (restriction?.term.symbol.kind === 'state') return restriction.isAmong ? 0 : 1;
    return restriction?.term.symbol.kind === 'predicate' ? Infinity : this.compiler.costOf(formula);
  }

  private assignmentsFor(variables: readonly Applied[], conjuncts: readonly Formula[]): number[][] {
    const { terms } = this.system;
    return variables.reduce<number[][]>(
      (partial, variable, i) => {
        const apart = range(i).filter((k) => conjuncts.includes(terms.differs(variables[k], variable)));
        const values = this.valuesFor(variable, conjuncts);
        return partial
          .flatMap((before) =>
            values.filter((value) => apart.every((k) => before[k] !== value)).map((value) => [...before, value]),
          )
          .slice(0, MAX_ASSIGNMENTS);
      },
      [[]],
    );
  }
}
