/** The precision ladder: cheap models first, and dearer ones only while something is still wanted. */
import { Model } from '../abstraction/model.js';
import { holdAll, holdLive, type Holding } from '../program/holding.js';
import type { Task } from '../program/ir.js';
import { asLimit, LimitError, tooManyStates, type Budget } from '../support/budget.js';
import { cached } from '../support/collections.js';
import { counted } from '../support/wording.js';
import type { Rung } from '../explanation/results.js';

/**
 * What a look at a model, whole or not, has shown. A `doubtful` model is explored further only within the ladder's
 * patience, and a `useless` one not at all.
 */
export type Outlook = 'done' | 'promising' | 'doubtful' | 'useless';

export interface Climber {
  /** Called when a model is begun. */
  begin?(model: Model, rung: Rung): void;
  examine(model: Model, rung: Rung): Outlook;
}

/** A model is examined at this size and at each multiple of it by GROWTH, so that a shallow bug is found early. */
const FIRST_LOOK = 1024;
const GROWTH = 16;
/**
 * Unless a limit on states is given, the attempts that are gambles share a multiple of the states of the last whole
 * model without ghosts. Each gets at least LEAST_PATIENCE.
 */
const LEAST_PATIENCE = 16_384;
const PATIENCE_PER_STATE = 4;

/** When an attempt goes on past the ladder's patience. */
type Persistence = 'always' | 'while-exact' | 'never';
type Ending = 'done' | 'complete' | 'abandoned' | 'full';

/** Returns nothing if the climber is done, and otherwise the limit that ended the climb. */
export function climb(task: Task, budget: Budget, climber: Climber, firstRung: 0 | 1 = 0): LimitError | undefined {
  const ladder = new Ladder(task, budget, climber);
  try {
    return ladder.climb(firstRung);
  } catch (error) {
    const limit = asLimit(error);
    return ladder.salvage() ? undefined : limit;
  }
}

/** Whether a climb ended for want of higher rungs or of states, and was not cut off. Its best whole model then stands. */
export function isOutOfRungs({ limit }: LimitError): boolean {
  return limit === 'ghosts' || limit === 'states';
}

class Ladder {
  private readonly holdings = new Map<Rung['variables'], Holding>();
  private readonly endings = new Set<Ending>();
  /** The states that gambles may still use. */
  private allowance = 0;
  private current: { model: Model; rung: Rung } | undefined;

  constructor(
    private readonly task: Task,
    private readonly budget: Budget,
    private readonly climber: Climber,
  ) {}

  private get patience(): number {
    return this.budget.limits.maxStates ?? Math.max(LEAST_PATIENCE, this.allowance);
  }

  climb(firstRung: 0 | 1): LimitError | undefined {
    const { maxGhosts, maxStates } = this.budget;
    const allVariables: Rung = { index: 1, variables: 'all', ghosts: 0 };
    const isDone = (): boolean => this.endings.has('done');
    const first = this.attempt(firstRung === 0 ? { index: 0, variables: 'live', ghosts: 0 } : allVariables, 'always');
    // More precision cannot help a model that is too large while it has lost nothing.
    if (first === 'full' && this.current?.model.hasLostNothing) return tooManyStates(maxStates);
    const second = firstRung === 0 && !isDone() ? this.attempt(allVariables, 'never') : undefined;
    const mayBeCoherent = this.current?.model.space.hasDoubt === false;
    // Where all variables are too many, ghosts on top of the live ones may still do.
    const variables = second === 'abandoned' || second === 'full' ? 'live' : 'all';
    for (let index = 2, ghosts = 0; ghosts < maxGhosts && !isDone(); index++) {
      ghosts = Math.min(Math.max(1, 2 * ghosts), maxGhosts);
      this.attempt({ index, variables, ghosts }, 'never');
    }
    // A coherent program is exact on this rung, and so is owed the full limit.
    if (second === 'abandoned' && mayBeCoherent && !isDone()) this.attempt(allVariables, 'while-exact');
    if (isDone()) return undefined;
    if (this.endings.has('full')) return tooManyStates(maxStates);
    const ghosts = `${counted(maxGhosts, 'ghost')} ${maxGhosts === 1 ? 'was' : 'were'} not enough`;
    const advice = this.endings.has('abandoned')
      ? `${ghosts}, though some rungs were cut short; set --max-states to finish them, raise --max-ghosts`
      : `${ghosts}; raise --max-ghosts`;
    return new LimitError('ghosts', `${advice}, or keep the value in a variable`);
  }

  /** After a limit, one more look at what there is. Returns whether that was enough. */
  salvage(): boolean {
    if (this.current === undefined || this.current.model.explored === 0) return false;
    this.budget.grantGrace();
    try {
      return this.climber.examine(this.current.model, this.current.rung) === 'done';
    } catch (error) {
      asLimit(error);
      return false;
    }
  }

  private attempt(rung: Rung, persists: Persistence): Ending {
    const { task, budget, climber } = this;
    budget.status = { activity: 'exploring', rung: rung.index, states: 0 };
    const holding = cached(this.holdings, rung.variables, () =>
      rung.variables === 'all' ? holdAll(task.program) : holdLive(task.program, task.atoms, budget),
    );
    const model = new Model(task.program, task.atoms, { holding, ghosts: rung.ghosts }, budget);
    this.current = { model, rung };
    climber.begin?.(model, rung);
    const ending = this.grow(model, rung, persists);
    this.endings.add(ending);
    const isMeasure = ending === 'complete' && rung.ghosts === 0;
    this.allowance = isMeasure ? PATIENCE_PER_STATE * model.explored : this.allowance - model.explored;
    return ending;
  }

  private grow(model: Model, rung: Rung, persists: Persistence): Ending {
    const { budget, climber } = this;
    const after = (size: number): number => Math.min(GROWTH * size, size < this.patience ? this.patience : Infinity);
    for (let size = FIRST_LOOK; ; size = after(size)) {
      model.explore(Math.min(size, budget.maxStates));
      budget.status = { activity: 'checking', rung: rung.index, states: model.explored };
      const outlook = climber.examine(model, rung);
      if (outlook === 'done') return 'done';
      if (model.isComplete) return 'complete';
      if (model.explored >= budget.maxStates) return 'full';
      const isGamble =
        outlook === 'doubtful' || persists === 'never' || (persists === 'while-exact' && model.space.hasDoubt);
      if (outlook === 'useless' || (isGamble && model.explored >= this.patience)) return 'abandoned';
    }
  }
}
