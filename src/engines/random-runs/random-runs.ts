import type { Task } from '../../language/program/ir.js';
import { NO } from '../../logic/euf/feasibility.js';
import { guidedMoves, type Edge, type Run } from '../../models/abstraction/moves.js';
import { StateFormulas, type Evaluator } from '../../models/abstraction/state-formulas.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import { withinSize, type Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import type { Activity } from '../scheduling/scheduler.js';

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
/** How often an open question gets a yes. Each walk has its own bias, since some bugs need many of one answer. */
const BIASES = [0.5, 0.3, 0.5, 0.7, 0.15];
/** A way may be contradictory, and then another is tried. */
const MAX_TRIES = 16;

/**
 * Walks through the program at random, the same way on every run. A bug that most runs meet is found however wide the
 * model is at its depth.
 */
export class RandomRuns implements Activity {
  work = 0;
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
    const before = this.budget.work;
    while (this.budget.work < before + work && this.quarries().length > 0) {
      // The ladder reports a step that is too large, if it is real.
      withinSize(() => this.walk(this.quarries()));
    }
    this.work += this.budget.work - before;
  }

  private walk(quarries: readonly Quarry[]): void {
    const { space, evaluators } = this.freshGround();
    const length = Math.min(
      LENGTHS[this.walks++ % LENGTHS.length],
      Math.max(...quarries.map(({ maxSteps }) => maxSteps)),
    );
    const bias = BIASES[this.walks % BIASES.length];
    const moves: Edge[] = [];
    this.budget.spend(64);
    for (let state = 0; moves.length < length;) {
      const move = this.anyMove(space, state, () => this.random() < bias);
      if (!move) return;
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

  private anyMove(space: StateSpace, state: number, coin: () => boolean): Edge | undefined {
    const stepper = space.focus(state);
    const ready = range(space.program.threads.length).filter((thread) => stepper.hasStep(thread) !== NO);
    this.budget.spend(space.program.threads.length);
    for (let tries = 0; tries < MAX_TRIES && ready.length > 0; tries++) {
      const move = guidedMoves(space, state, ready[Math.floor(this.random() * ready.length)], coin).at(0);
      if (move) return move;
    }
    return undefined;
  }

  private freshGround(): NonNullable<RandomRuns['ground']> {
    if (this.ground && this.ground.space.size < MAX_STATES) return this.ground;
    const space = new StateSpace(this.task.program, { ...this.precision, ...MEMORY }, this.budget);
    const formulas = new StateFormulas(space);
    return (this.ground = { space, evaluators: this.task.atoms.map(({ condition }) => formulas.compile(condition)) });
  }

  private random(): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return this.seed / 2 ** 32;
  }
}
