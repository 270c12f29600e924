import type { Rung } from '../../evidence/results.js';
import { MAX_RUNS } from '../../logic/euf/answers.js';
import type { Model } from '../../models/abstraction/model.js';
import type { Method } from '../../models/reduction/plan.js';
import { asLimit, tooManyStates, type Budget, type LimitError } from '../../support/budget.js';
import type { Engine } from '../scheduling/engine.js';

/** What a model, whole or not, can still be good for. */
export type Use = 'proof' | 'refutation' | 'nothing';

/** What models are explored for. */
export interface Objective {
  readonly isMet: boolean;
  examine(exploration: Exploration): Use;
  /** Whether a model should be examined now, before that is due. */
  isUrgent?(exploration: Exploration): boolean;
}

/** A model is examined at this size and at each multiple of it by GROWTH, so that a shallow bug is found early. */
const FIRST_EXAMINATION = 1024;
const GROWTH = 16;
/** A step with more ways than this ends the turn, and is tried again with GROWTH times as many. So none starves the others. */
const FIRST_RUNS = 16_384;

/** The engine that explores one model, at one precision. */
export class Exploration implements Engine {
  use: Use = 'proof';
  hasBeenExamined = false;
  /** Set once it explores no further. */
  ending: 'complete' | 'abandoned' | LimitError | undefined;
  work = 0;
  /** How far it had got when a step last had too many ways for one turn. */
  private stalledAt = -1;
  /** The work that it must yet be given before it tries that step again, so that it never takes more than its turns. */
  private workToSave = 0;
  private nextExamination = FIRST_EXAMINATION;
  private maxRuns = FIRST_RUNS;

  constructor(
    readonly model: Model,
    readonly rung: Rung,
    readonly method: Method,
    private readonly objective: Objective,
    private readonly budget: Budget,
  ) {}

  /** Whether others may count on it for a proof. */
  get isPromising(): boolean {
    return this.use === 'proof' && this.model.explored > this.stalledAt;
  }

  weight(): number {
    return Number(!this.ending || (this.use !== 'nothing' && this.isUrgent));
  }

  advance(work: number): void {
    const { model, budget } = this;
    const before = budget.work;
    if ((this.workToSave -= work) > 0) return;
    if (!this.ending) this.explore(work);
    const isStalled = model.explored === this.stalledAt;
    this.workToSave = isStalled && !this.ending ? GROWTH * (budget.work - before) : 0;
    if (this.ending || isStalled || model.explored >= this.nextExamination || this.isUrgent) this.conclude();
    this.work += budget.work - before;
  }

  conclude(): void {
    const { model, budget } = this;
    budget.status = { activity: 'checking', rung: this.rung.index, states: model.explored };
    if (model.explored >= this.nextExamination) {
      this.nextExamination *= model.hasLostNothing ? GROWTH : Math.sqrt(GROWTH);
    }
    this.hasBeenExamined = true;
    if (model.explored > 0) this.use = this.objective.examine(this);
    if (this.use === 'nothing') this.ending ??= 'abandoned';
  }

  private get isUrgent(): boolean {
    return this.model.explored > 0 && this.objective.isUrgent?.(this) === true;
  }

  private explore(work: number): void {
    const { model, budget } = this;
    const [end, known] = [budget.work + work, model.explored];
    budget.status = { activity: 'exploring', rung: this.rung.index, states: known };
    const { plan } = model.space.machine;
    plan.maxRuns = this.maxRuns;
    try {
      model.explore(
        Math.min(this.nextExamination, budget.maxStates),
        undefined,
        () =>
          model.explored > known &&
          (budget.work >= end || ((this.hasBeenExamined || !model.hasEdges) && this.isUrgent)),
      );
      if (model.isComplete) this.ending = 'complete';
      else if (model.explored >= budget.maxStates) this.ending = tooManyStates(budget.maxStates);
    } catch (error) {
      // A step that is too large for this model may be one that the program never takes.
      if (asLimit(error).limit !== 'size') throw error;
      this.stalledAt = model.explored;
      if (plan.runs > this.maxRuns && this.maxRuns < MAX_RUNS) this.maxRuns = Math.min(GROWTH * this.maxRuns, MAX_RUNS);
      else this.ending = asLimit(error);
    } finally {
      plan.maxRuns = MAX_RUNS;
    }
  }
}
