import { forEachNode } from '../../language/program/walk.js';
import { affordableRuns } from '../../logic/euf/answers.js';
import { NO } from '../../logic/euf/feasibility.js';
import { guidedMoves, type Edge } from '../../models/abstraction/moves.js';
import { StateFormulas, type Evaluator } from '../../models/abstraction/state-formulas.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import { plainInvariantOf } from '../../models/reduction/plan.js';
import { withinSize } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import { Random } from '../../support/random.js';
import { HEAD_START, SIDE_WEIGHT, type Engine } from '../scheduling/engine.js';
import { recordRun } from '../scheduling/findings.js';
import type { Goal } from '../scheduling/goal.js';
import { FIRST_RUNG, type Job } from '../scheduling/job.js';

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
export class RandomRuns implements Engine {
  readonly delay = HEAD_START;
  readonly isEndless = true;
  private work = 0;
  private ground: { space: StateSpace; evaluators: Evaluator[] } | undefined;
  private readonly random = new Random();
  private walks = 0;

  constructor(private readonly job: Job) {}

  weight(): number {
    if (this.invariants().length === 0) return 0;
    if (this.work < HEAD_START) return 1;
    return this.job.goals.some(({ isOpen }) => isOpen) ? SIDE_WEIGHT / 2 : 4 * SIDE_WEIGHT;
  }

  advance(work: number): void {
    const { budget } = this.job;
    const before = budget.work;
    // A step that is too large is for the enumeration to report, if it is real.
    while (budget.work < before + work && this.invariants().length > 0) withinSize(() => this.walk());
    this.work += budget.work - before;
  }

  /** Those for which a counterexample, or a shorter one, is wanted. */
  private invariants(): { goal: Goal; atom: number; maxSteps: number }[] {
    const { job } = this;
    return job.properties.flatMap((goal) => {
      const isWanted = goal.isShown && (goal.isOpen || job.isShortening(goal));
      const atom = isWanted ? plainInvariantOf(goal, job.task) : undefined;
      return atom === undefined ? [] : [{ goal, atom, maxSteps: goal.traceLength - 2 }];
    });
  }

  private walk(): void {
    const { job } = this;
    const invariants = this.invariants();
    const { space, evaluators } = this.freshGround();
    space.machine.plan.maxRuns = affordableRuns(job.budget.work);
    const length = Math.min(
      LENGTHS[this.walks++ % LENGTHS.length],
      Math.max(...invariants.map(({ maxSteps }) => maxSteps)),
    );
    const bias = BIASES[this.walks % BIASES.length];
    const moves: Edge[] = [];
    job.budget.spend(64);
    for (let state = 0; moves.length < length;) {
      const move = this.anyMove(space, state, () => this.random.next() < bias);
      if (!move) return;
      moves.push(move);
      state = move.target;
      job.budget.spend(16);
      const broken = invariants.filter(
        ({ atom, maxSteps }) => moves.length <= maxSteps && evaluators[atom](state) === NO,
      );
      for (const { goal } of broken) recordRun(job, goal, { moves });
      if (broken.length > 0) return;
    }
  }

  private anyMove(space: StateSpace, state: number, coin: () => boolean): Edge | undefined {
    const stepper = space.focus(state);
    const ready = range(space.program.threads.length).filter((thread) => stepper.hasStep(thread) !== NO);
    this.job.budget.spend(space.program.threads.length);
    for (let tries = 0; tries < MAX_TRIES && ready.length > 0; tries++) {
      const move = guidedMoves(space, state, this.random.pick(ready), coin).at(0);
      if (move) return move;
    }
    return undefined;
  }

  private freshGround(): NonNullable<RandomRuns['ground']> {
    if (this.ground && this.ground.space.size < MAX_STATES) return this.ground;
    const { task, budget } = this.job;
    const space = new StateSpace(task.program, { ...this.job.precisionOf(FIRST_RUNG), ...MEMORY }, budget);
    const formulas = new StateFormulas(space);
    const evaluators = task.atoms.map(({ condition }): Evaluator => {
      const evaluate = formulas.compile(condition);
      let size = 0;
      forEachNode(condition, () => size++);
      return (state) => {
        budget.spend(size >> 4);
        return evaluate(state);
      };
    });
    return (this.ground = { space, evaluators });
  }
}
