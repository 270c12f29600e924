import type { Rung } from '../../evidence/results.js';
import { holdAll, holdLive, type Holding } from '../../language/analysis/holding.js';
import type { Task } from '../../language/program/ir.js';
import { Model } from '../../models/abstraction/model.js';
import type { Method } from '../../models/reduction/plan.js';
import type { Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { HEAD_START, SIDE_WEIGHT } from '../scheduling/engine.js';
import { memoryOf } from '../scheduling/job.js';
import { Scheduler } from '../scheduling/scheduler.js';
import { Allowance } from './allowance.js';
import { Exploration, type Objective } from './exploration.js';
import { largestNumberIn, nextRung, tracksOf, type Track } from './rungs.js';

export interface RefinementOptions {
  /** Only these variables are held, on every rung. */
  readonly variables?: Rung['variables'];
  /** A rung is begun only when the one below has ended, so that a result comes from the lowest that can give it. */
  readonly isSequential?: boolean;
  /** One that other refinements draw on too. */
  readonly allowance?: Allowance;
}

/** Unless a limit on states is given, a model that is unlikely to succeed gets this many. */
const UNLIKELY_MODEL_STATES = 16_384;
const MANY_GHOSTS = 8;

/** Explores cheap models first, and more precise ones only where a cheaper one has lost something. */
export class Refinement<Wanted extends Objective = Objective> extends Scheduler {
  readonly explorations: Exploration[] = [];
  private readonly tracks = new Map<Track, Exploration[]>();
  private readonly holdings = new Map<Rung['variables'], Holding>();
  private readonly largestNumber: number;
  private readonly allowance: Allowance;

  constructor(
    private readonly task: Task,
    budget: Budget,
    readonly objective: Wanted,
    readonly method: Method,
    private readonly options: RefinementOptions = {},
  ) {
    super(budget);
    this.largestNumber = largestNumberIn(task.program);
    this.allowance = options.allowance ?? new Allowance();
    for (const track of tracksOf(task.program)) this.tracks.set(track, []);
  }

  /** The lowest model that may still prove something gets most of the work. */
  engines(): (readonly [Exploration, number])[] {
    if (this.objective.isMet) return [];
    do this.abandonUnlikely();
    while ([...this.tracks].some(([track, explorations]) => this.extend(track, explorations)));
    const open = this.explorations.filter((each) => each.weight() > 0);
    const leading = [...this.tracks.values()].flatMap(
      (explorations) => explorations.find((each) => open.includes(each) && each.isPromising) ?? [],
    );
    const isGrowing = this.hasGrowingCounter;
    const main = leading.find(({ rung }) => (rung.numbers !== undefined) === isGrowing) ?? leading.at(0) ?? open[0];
    return open.map((each) => [each, each === main ? 1 : (leading.includes(each) ? 2 : 1) * SIDE_WEIGHT]);
  }

  get hasGrowingCounter(): boolean {
    return this.explorations.some((each) => this.outgrows(each, 1));
  }

  /** Whether a counter has passed the program's own numbers so many times over. */
  outgrows({ model }: Exploration, factor: number): boolean {
    return model.space.machine.growth.size > factor * (2 * this.largestNumber + 2);
  }

  private isSpeculative(exploration: Exploration): boolean {
    const isInexactAbove = exploration !== this.explorations[0] && exploration.model.space.hasDoubt;
    return this.outgrows(exploration, 1) || isInexactAbove || exploration.rung.ghosts > 0;
  }

  private abandonUnlikely(): void {
    if (this.budget.limits.maxStates !== undefined) return;
    const { isSpent } = this.allowance;
    for (const exploration of this.explorations.filter(({ ending }) => !ending)) {
      const { rung, model, use, hasBeenExamined } = exploration;
      const blocksOthers =
        this.options.isSequential && rung.index === 1 && model.space.hasDoubt && exploration !== this.explorations[0];
      const isUnlikely =
        use !== 'proof' || rung.ghosts >= MANY_GHOSTS || blocksOthers || this.outgrows(exploration, 256);
      if (
        (isUnlikely && model.explored >= UNLIKELY_MODEL_STATES) ||
        (isSpent && hasBeenExamined && this.isSpeculative(exploration))
      ) {
        exploration.ending = 'abandoned';
        exploration.conclude();
      }
    }
  }

  /** Begins the track's next rung if it is due, and says whether it was. */
  private extend(track: Track, explorations: Exploration[]): boolean {
    const { task, budget, method, objective } = this;
    const previous = explorations.at(-1);
    if (objective.isMet || !(previous ? this.isSurpassed(previous) : this.isCalledFor(track))) return false;
    const rung = nextRung(track, explorations, budget.maxGhosts, this.options.variables);
    // Ghosts and writes would be wasted on a model that generalises.
    if (rung === undefined || (method.covers === 'generalising' && rung.index > 0)) return false;
    const holding = cached(this.holdings, rung.variables, () =>
      rung.variables === 'all' ? holdAll(task.program) : holdLive(task.program, task.atoms, budget),
    );
    const options = { reducer: method.reducer, keepsEdges: !method.isForInvariants };
    const model = new Model(task.program, task.atoms, { holding, ...memoryOf(rung) }, budget, options);
    const exploration = new Exploration(model, rung, method, objective, budget);
    explorations.push(exploration);
    this.explorations.push(exploration);
    this.allowance.add(exploration, () => this.isSpeculative(exploration));
    return true;
  }

  /** More precision cannot help a model that has lost nothing, or one whose counter runs away. */
  private isSurpassed(exploration: Exploration): boolean {
    const { ending, hasBeenExamined, model, rung, use } = exploration;
    const isDue = ending !== undefined || (hasBeenExamined && !this.options.isSequential);
    // All variables may be too many where ghosts on top of the live ones would do.
    const isStepUp = rung.index === 1 && exploration !== this.explorations[0] && ending !== 'complete';
    // More ghosts make more states.
    const isTooLarge = rung.ghosts > 0 && use === 'proof' && model.explored >= this.budget.maxStates;
    return isDue && !isTooLarge && (!model.hasLostNothing || isStepUp) && !this.outgrows(exploration, 4);
  }

  private isCalledFor({ keepsWrites, widens }: Track): boolean {
    const seen = this.explorations.filter(({ hasBeenExamined }) => hasBeenExamined);
    // A counter that indexes a map makes each state larger than the last, so the first examination may be far off.
    const hasGrown =
      seen.some(({ model }) => !model.isComplete && model.space.machine.growth.size > 0) ||
      this.explorations.some((each) => !each.ending && each.work > HEAD_START && this.outgrows(each, 4));
    const isExhausted = seen.some(
      ({ rung, use }) => rung.ghosts > 0 && use !== 'proof' && (rung.numbers !== undefined) === widens,
    );
    const hasEnded =
      seen.length > 0 &&
      this.explorations.every(({ ending }) => ending !== undefined) &&
      seen.some(({ model }) => !model.hasLostNothing);
    return (!widens || hasGrown) && (!keepsWrites || isExhausted || hasEnded);
  }
}
