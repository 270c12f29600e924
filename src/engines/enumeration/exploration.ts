import type { Rung } from '../../evidence/results.js';
import { MAX_RUNS } from '../../logic/euf/answers.js';
import type { Model } from '../../models/abstraction/model.js';
import { asLimit, tooManyStates, type Budget, type LimitError } from '../../support/budget.js';
import type { Activity } from '../scheduling/scheduler.js';

/**
 * What a look at a model, whole or not, has shown. A `doubtful` model can prove nothing more but may still show a
 * failure, and a `useless` one is dropped.
 */
export type Outlook = 'promising' | 'doubtful' | 'useless';

export interface Climber {
  readonly isDone: boolean;
  examine(attempt: Attempt): Outlook;
  /** Whether a model has something new to show before its next look is due. */
  isUrgent?(attempt: Attempt): boolean;
}

/** A model is examined at this size and at each multiple of it by GROWTH, so that a shallow bug is found early. */
const FIRST_LOOK = 1024;
const GROWTH = 16;
/** A step with more ways than this ends the turn, and is tried again with GROWTH times as many. So none starves the others. */
const FIRST_RUNS = 16_384;

/** One model on one rung, explored a little at a time. */
export class Attempt implements Activity {
  outlook: Outlook = 'promising';
  hasBeenLookedAt = false;
  /** Set once it goes no further. */
  ending: 'complete' | 'abandoned' | LimitError | undefined;
  work = 0;
  /** The atoms that the last look saw were not always true. */
  readonly exceptionsSeen = new Set<number>();
  private nextLook = FIRST_LOOK;
  private maxRuns = FIRST_RUNS;

  constructor(
    readonly model: Model,
    readonly rung: Rung,
    private readonly climber: Climber,
    private readonly budget: Budget,
  ) {}

  advance(work: number): void {
    const { model, budget, climber } = this;
    const before = budget.work;
    const isUrgent = (): boolean => climber.isUrgent?.(this) === true;
    budget.status = { activity: 'exploring', rung: this.rung.index, states: model.explored };
    const { plan } = model.space.machine;
    plan.maxRuns = this.maxRuns;
    try {
      model.explore(
        Math.min(this.nextLook, budget.maxStates),
        undefined,
        () => budget.work - before >= work || ((this.hasBeenLookedAt || !model.hasEdges) && isUrgent()),
      );
      if (model.isComplete) this.ending = 'complete';
      else if (model.explored >= budget.maxStates) this.ending = tooManyStates(budget.maxStates);
    } catch (error) {
      // A step that is too large for this model may be one that the program never takes.
      if (asLimit(error).limit !== 'size') throw error;
      if (plan.runs > this.maxRuns && this.maxRuns < MAX_RUNS) this.maxRuns = Math.min(GROWTH * this.maxRuns, MAX_RUNS);
      else this.ending = asLimit(error);
    } finally {
      plan.maxRuns = MAX_RUNS;
    }
    if (this.ending || model.explored >= this.nextLook || isUrgent()) this.look();
    this.work += budget.work - before;
  }

  look(): void {
    const { model, budget } = this;
    budget.status = { activity: 'checking', rung: this.rung.index, states: model.explored };
    if (model.explored >= this.nextLook) this.nextLook *= model.hasLostNothing ? GROWTH : Math.sqrt(GROWTH);
    this.hasBeenLookedAt = true;
    if (model.explored > 0) this.outlook = this.climber.examine(this);
    if (this.outlook === 'useless') this.ending ??= 'abandoned';
  }
}
