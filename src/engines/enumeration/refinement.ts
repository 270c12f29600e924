/** The precision ladder: cheap models first, and dearer ones only where a cheaper one has lost something. */
import type { Rung } from '../../evidence/results.js';
import { holdAll, holdLive, type Holding } from '../../language/analysis/holding.js';
import type { Task } from '../../language/program/ir.js';
import { Model, type ModelOptions } from '../../models/abstraction/model.js';
import type { Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { SIDE_SHARE, WORK_PER_SECOND } from '../scheduling/scheduler.js';
import { Attempt, type Climber } from './exploration.js';
import { largestNumberIn, memoryOf, nextRung, tracksOf, type Track } from './rungs.js';

export interface LadderOptions {
  readonly model?: ModelOptions;
  /** Only these variables are held, on every rung. */
  readonly variables?: Rung['variables'];
  /** A rung is begun only when the one below has ended, so that a result comes from the lowest that can give it. */
  readonly isSequential?: boolean;
  /** For a model so coarse that ghosts and writes would be wasted on it. */
  readonly staysLow?: boolean;
}

/** Unless a limit on states is given, a model that is a long shot gets this many. */
const PATIENCE = 16_384;
const MANY_GHOSTS = 8;
/** And the models above the first rung that have lost something share this much work. */
const ALLOWANCE = 20 * WORK_PER_SECOND;

export class Ladder {
  readonly attempts: Attempt[] = [];
  private readonly tracks = new Map<Track, Attempt[]>();
  private readonly holdings = new Map<Rung['variables'], Holding>();
  private readonly largestNumber: number;

  constructor(
    private readonly task: Task,
    private readonly budget: Budget,
    readonly climber: Climber,
    private readonly options: LadderOptions = {},
  ) {
    this.largestNumber = largestNumberIn(task.program);
    for (const track of tracksOf(task.program)) this.tracks.set(track, []);
  }

  /** The attempts that go on, with any new ones that are due. The most promising has the main share. */
  shares(): (readonly [Attempt, number])[] {
    if (this.climber.isDone) return [];
    do this.abandonLongShots();
    while ([...this.tracks].some(([track, attempts]) => this.extend(track, attempts)));
    const open = this.attempts.filter(({ ending }) => !ending);
    const hopeful = [...this.tracks.values()].flatMap(
      (attempts) => attempts.find((attempt) => open.includes(attempt) && attempt.outlook === 'promising') ?? [],
    );
    const isGrowing = this.attempts.some((attempt) => this.outgrows(attempt, 1));
    const main = hopeful.find(({ rung }) => (rung.numbers !== undefined) === isGrowing) ?? hopeful.at(0) ?? open[0];
    return open.map((attempt) => [attempt, attempt === main ? 1 : (hopeful.includes(attempt) ? 2 : 1) * SIDE_SHARE]);
  }

  /** Whether a counter has passed the program's own numbers so many times over. */
  outgrows({ model }: Attempt, factor: number): boolean {
    return model.space.machine.growth.size > factor * (2 * this.largestNumber + 2);
  }

  private abandonLongShots(): void {
    if (this.budget.limits.maxStates !== undefined) return;
    const isGamble = (attempt: Attempt): boolean =>
      this.outgrows(attempt, 1) ||
      (attempt !== this.attempts[0] && attempt.model.space.hasDoubt) ||
      attempt.rung.ghosts > 0;
    const [gambles, others] = [true, false].map((wanted) =>
      this.attempts.filter((attempt) => isGamble(attempt) === wanted),
    );
    const workOf = (attempts: readonly Attempt[]): number => attempts.reduce((sum, { work }) => sum + work, 0);
    const isSpent = workOf(gambles) > ALLOWANCE + 4 * workOf(others);
    for (const attempt of this.attempts.filter(({ ending }) => !ending)) {
      const { rung, model, outlook } = attempt;
      const blocksOthers =
        this.options.isSequential && rung.index === 1 && model.space.hasDoubt && attempt !== this.attempts[0];
      const isLongShot =
        outlook !== 'promising' || rung.ghosts >= MANY_GHOSTS || blocksOthers || this.outgrows(attempt, 256);
      if (!(
        (isLongShot && model.explored >= PATIENCE) ||
        (isSpent && attempt.hasBeenLookedAt && gambles.includes(attempt))
      )) {
        continue;
      }
      attempt.ending = 'abandoned';
      attempt.look();
    }
  }

  /** Begins the track's next rung if it is due, and says whether it was. */
  private extend(track: Track, attempts: Attempt[]): boolean {
    const previous = attempts.at(-1);
    if (this.climber.isDone || !(previous ? this.isSurpassed(previous) : this.isCalledFor(track))) return false;
    const rung = nextRung(track, attempts, this.budget.maxGhosts, this.options.variables);
    if (rung === undefined || (this.options.staysLow && rung.index > 0)) return false;
    const { program, atoms } = this.task;
    const holding = cached(this.holdings, rung.variables, () =>
      rung.variables === 'all' ? holdAll(program) : holdLive(program, atoms, this.budget),
    );
    const model = new Model(program, atoms, { holding, ...memoryOf(rung) }, this.budget, this.options.model);
    const attempt = new Attempt(model, rung, this.climber, this.budget);
    attempts.push(attempt);
    this.attempts.push(attempt);
    return true;
  }

  /** More precision cannot help a model that has lost nothing, or one whose counter runs away. */
  private isSurpassed(attempt: Attempt): boolean {
    const { ending, hasBeenLookedAt, model, rung } = attempt;
    const isDue = ending !== undefined || (hasBeenLookedAt && !this.options.isSequential);
    // All variables may be too many where ghosts on top of the live ones would do.
    const isStepUp = rung.index === 1 && attempt !== this.attempts[0] && ending !== 'complete';
    // More ghosts make more states.
    const isTooLarge = rung.ghosts > 0 && attempt.outlook === 'promising' && model.explored >= this.budget.maxStates;
    return isDue && !isTooLarge && (!model.hasLostNothing || isStepUp) && !this.outgrows(attempt, 4);
  }

  private isCalledFor({ keepsWrites, widens }: Track): boolean {
    const seen = this.attempts.filter(({ hasBeenLookedAt }) => hasBeenLookedAt);
    const hasGrown = seen.some(({ model }) => !model.isComplete && model.space.machine.growth.size > 0);
    const isExhausted = seen.some(
      ({ rung, outlook }) => rung.ghosts > 0 && outlook !== 'promising' && (rung.numbers !== undefined) === widens,
    );
    const hasEnded =
      seen.length > 0 &&
      this.attempts.every(({ ending }) => ending !== undefined) &&
      seen.some(({ model }) => !model.hasLostNothing);
    return (!widens || hasGrown) && (!keepsWrites || isExhausted || hasEnded);
  }
}
