import type { Run } from '../abstraction/moves.js';
import { movesFrom, type Edge } from '../abstraction/moves.js';
import { NO_THREAD } from '../abstraction/rows.js';
import { StateFormulas, type Evaluator } from '../abstraction/state-formulas.js';
import { StateSpace } from '../abstraction/state-space.js';
import type { Precision } from '../abstraction/stepper.js';
import { NO } from '../euf/feasibility.js';
import type { Task } from '../program/ir.js';
import { asLimit, type Budget } from '../support/budget.js';
import { groupBy } from '../support/collections.js';
import type { Activity } from './scheduler.js';

/** An invariant to break, within so many steps. */
export interface Quarry {
  readonly atom: number;
  readonly maxSteps: number;
  found(run: Run): void;
}

/** Enough that a run is nearly always real. */
const MEMORY = { ghosts: 32, writes: 16, numbers: Infinity };
const MAX_STATES = 50_000;
const LENGTHS = [32, 64, 128, 64, 256, 128, 1024];

/**
 * Walks through the program at random, the same way on every run. A bug that most runs meet is found however wide the
 * model is at its depth.
 */
export class RandomRuns implements Activity {
  private ground: { space: StateSpace; evaluators: Evaluator[] } | undefined;
  private seed = 1;
  private walks = 0;

  constructor(
    private readonly task: Task,
    private readonly precision: Precision,
    private readonly quarries: () => readonly Quarry[],
    private readonly budget: Budget,
  ) {}

  advance(work: number): void {
    const end = this.budget.work + work;
    while (this.budget.work < end && this.quarries().length > 0) {
      try {
        this.walk(this.quarries());
      } catch (error) {
        // The ladder reports a step that is too large, if it is real.
        if (asLimit(error).limit !== 'size') throw error;
      }
    }
  }

  private walk(quarries: readonly Quarry[]): void {
    const { space, evaluators } = this.freshGround();
    const length = Math.min(
      LENGTHS[this.walks++ % LENGTHS.length],
      Math.max(...quarries.map(({ maxSteps }) => maxSteps)),
    );
    const moves: Edge[] = [];
    this.budget.spend(64);
    for (let state = 0; moves.length < length;) {
      const byThread = groupBy(movesFrom(space, state), ({ thread }) => thread);
      if (byThread.size === 0 || byThread.has(NO_THREAD)) return;
      const move = this.anyOf(this.anyOf([...byThread.values()]));
      moves.push(move);
      state = move.target;
      this.budget.spend(16);
      const broken = quarries.filter(
        ({ atom, maxSteps }) => moves.length <= maxSteps && evaluators[atom](state) === NO,
      );
      for (const quarry of broken) quarry.found({ moves });
      if (broken.length > 0) return;
    }
  }

  private freshGround(): NonNullable<RandomRuns['ground']> {
    if (this.ground && this.ground.space.size < MAX_STATES) return this.ground;
    const space = new StateSpace(this.task.program, { ...this.precision, ...MEMORY }, this.budget);
    const formulas = new StateFormulas(space);
    return (this.ground = { space, evaluators: this.task.atoms.map(({ condition }) => formulas.compile(condition)) });
  }

  private anyOf<Item>(items: readonly Item[]): Item {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return items[Math.floor((this.seed / 2 ** 32) * items.length)];
  }
}
