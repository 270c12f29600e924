import { freeVariablesIn, junctsOf, type TermSymbol } from '../../../logic/smt/nodes.js';
import type { Step } from '../../../models/symbolic/system.js';
import type { Budget } from '../../../support/budget.js';
import { combinations, present, range } from '../../../support/collections.js';
import { Random } from '../../../support/random.js';
import { WordTable } from '../../../support/word-table.js';
import type { Code, Compiler, Test } from './compiler.js';
import { DEAD, FUNCTIONS, type Instance, type Table } from './instance.js';

/** A step that can be run on rows. */
interface Runnable {
  readonly step: Step;
  readonly choices: readonly { readonly slot: number; readonly pool: readonly number[] }[];
  readonly guard: Test;
  readonly updates: readonly {
    readonly offset: number;
    readonly slots: readonly number[];
    readonly cells: readonly (readonly number[])[];
    readonly content: Code;
  }[];
  readonly cost: number;
  /** The states that it was first to reach. */
  readonly reached: number[];
}

const WALK = 40;
const TRIES_PER_STEP = 24;
const START_TRIES = 64;
/** Of the walks, these begin in a new initial state. */
const FROM_THE_START = 0.15;

/**
 * Gathers reachable states of an instance by random walks, the same on every run. A walk begins after a step that is
 * chosen evenly, so rare steps get their successors too, and leaves some steps out, so that others can run far.
 */
export class Simulator {
  readonly rows: WordTable;
  private readonly start: Runnable;
  private readonly steps: readonly Runnable[];
  private readonly next: Int32Array;
  private readonly liveness: readonly { local: Table; counter: Table; points: ReadonlySet<number> }[];

  private readonly random = new Random();

  constructor(
    private readonly instance: Instance,
    private readonly compiler: Compiler,
    private readonly budget: Budget,
  ) {
    this.rows = new WordTable(instance.width);
    this.next = new Int32Array(instance.width);
    const tableOf = (symbol: TermSymbol): Table => present(instance.tables.get(symbol));
    this.liveness = instance.liveness.map(({ local, counter, points }) => ({
      local: tableOf(local),
      counter: tableOf(counter),
      points,
    }));
    this.start = this.runnable(instance.system.start);
    this.steps = instance.system.steps.map((step) => this.runnable(step));
  }

  walk(): void {
    const { random, steps } = this;
    const fired = steps.filter(({ reached }) => reached.length > 0);
    const isNew = fired.length === 0 || random.next() < FROM_THE_START;
    const first = isNew ? this.initialState() : random.pick(random.pick(fired).reached);
    const share = random.pick([1, 1, 0.85, 0.7]);
    if (first === undefined) return;
    // A process that lacks one of its steps would only come to a halt.
    this.walkFrom(
      first,
      steps.filter(({ step }) => step.point !== undefined || random.next() < share),
    );
  }

  /** Adds the states after one step from a state, and some that follow them. */
  follow(state: number, step: Step): void {
    const runnable = present(this.steps.find((each) => each.step === step));
    const known = this.rows.size;
    for (let i = 0; i < 8 * TRIES_PER_STEP; i++) this.tryStep(state, runnable);
    for (const next of range(Math.min(8, this.rows.size - known))) this.walkFrom(known + next, this.steps);
  }

  focus(state: number): void {
    const { compiler, rows } = this;
    compiler.words = rows.words;
    compiler.start = rows.startOf(state);
    compiler.hasMissed = false;
  }

  private walkFrom(first: number, steps: readonly Runnable[]): void {
    const { random } = this;
    // Now and then one member is slow, so that the others can overtake it.
    const slow = random.next() < 0.5 ? random.below(4) : undefined;
    let [state, tries] = [first, 0];
    for (let length = 0; length < WALK && tries < TRIES_PER_STEP * steps.length; tries++) {
      const next = this.tryStep(state, random.pick(steps), random.next() < 0.9 ? slow : undefined);
      if (next === undefined || next === state) continue;
      [state, tries] = [next, 0];
      length++;
    }
  }

  private initialState(): number | undefined {
    const { instance, compiler, random } = this;
    const before = new Int32Array(instance.width);
    for (let tries = 0; tries < START_TRIES; tries++) {
      this.budget.spend(instance.width >> 1);
      for (const [symbol, { offset, size }] of instance.tables) {
        const pool = instance.sizes.get(symbol) ?? instance.poolOf(instance.system.sorts.ofSymbol(symbol));
        for (let cell = offset; cell < offset + size; cell++) before[cell] = random.pick(pool);
      }
      before[FUNCTIONS] = instance.system.signature.functionNames.size > 0 ? random.below(2 ** 30) : 0;
      Object.assign(compiler, { words: before, start: 0, hasMissed: false });
      if (this.run(this.start)) return this.add();
    }
    return undefined;
  }

  private tryStep(state: number, runnable: Runnable, idle?: number): number | undefined {
    this.focus(state);
    if (!this.run(runnable)) return undefined;
    const { step, reached } = runnable;
    const member = step.mover?.members.at(0);
    if (member && this.compiler.code(member)() === idle) return undefined;
    const known = this.rows.size;
    const next = this.add();
    if (next === known) reached.push(next);
    return next;
  }

  /** With random choices, from the row in focus. Returns whether it could be taken; the result is then in `next`. */
  private run({ choices, guard, updates, cost }: Runnable): boolean {
    const { compiler, next, random, budget } = this;
    const { values, words, start } = compiler;
    for (const { slot, pool } of choices) values[slot] = random.pick(pool);
    if (random.next() < 0.25) budget.spend();
    compiler.choices = random.below(2 ** 30);
    if (!guard() || compiler.hasMissed) return false;
    budget.spend(cost);
    for (let i = 0; i < next.length; i++) next[i] = words[start + i];
    for (const { offset, slots, cells, content } of updates) {
      for (let cell = 0; cell < cells.length; cell++) {
        for (let i = 0; i < slots.length; i++) values[slots[i]] = cells[cell][i];
        next[offset + cell] = content();
      }
    }
    return !compiler.hasMissed;
  }

  private add(): number {
    const { next } = this;
    for (const { local, counter, points } of this.liveness) {
      for (let cell = 0; cell < local.size; cell++) {
        if (!points.has(next[counter.offset + cell])) next[local.offset + cell] = DEAD;
      }
    }
    return this.rows.intern(next, next.length);
  }

  private runnable(step: Step): Runnable {
    const { instance, compiler } = this;
    const { signature, sorts, terms } = instance.system;
    const formals = new Set([...step.updates.keys()].flatMap((symbol) => signature.formalsOf(symbol)));
    const choices = freeVariablesIn([step.guard, ...step.updates.values()])
      .filter((variable) => !formals.has(variable))
      .map((variable) => {
        const sort = sorts.ofSymbol(variable.symbol);
        const set = sort.sets.find(({ predicate }) =>
          junctsOf('and', step.guard).includes(terms.holds(predicate, [variable])),
        );
        return { slot: compiler.slotOf(variable), pool: set ? instance.membersOf(set) : instance.poolOf(sort) };
      });
    let cost = instance.width / 2 + compiler.costOf(step.guard);
    const updates = [...step.updates].map(([symbol, content]) => {
      const { offset, keys } = present(instance.tables.get(symbol));
      const cells = combinations(keys);
      cost += cells.length * compiler.costOf(content);
      return {
        offset,
        cells,
        slots: signature.formalsOf(symbol).map((formal) => compiler.slotOf(formal)),
        content: compiler.code(content),
      };
    });
    return { step, choices, guard: compiler.test(step.guard), updates, cost: 2 + Math.ceil(cost / 32), reached: [] };
  }
}
