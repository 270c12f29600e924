import { Replayer, type Evidence } from '../../evidence/traces/replay.js';
import { invariantOf } from '../../language/syntax/temporal.js';
import { Checker, type Decision } from '../../logic/temporal/checker.js';
import type { Plan } from '../../models/reduction/plan.js';
import { withinSize, WORK_PER_SECOND } from '../../support/budget.js';
import { atomsFor, recordEvidence } from '../scheduling/findings.js';
import type { Goal } from '../scheduling/goal.js';
import type { Job } from '../scheduling/job.js';
import type { Exploration, Objective, Use } from './exploration.js';
import { findLosses } from './forgotten.js';
import type { Notes } from './notes.js';

/** A check that takes more than this is put off while other goals are open, and then gets so many times as much. */
const FIRST_CHECK = WORK_PER_SECOND / 2;
const CHECK_PER_EDGE = 64;
const CHECK_GROWTH = 8;

/** The objective of `check`: to decide goals on each model as it grows. */
export class GoalChecker implements Objective {
  /** The atoms that a model was last seen not to keep true. */
  private readonly exceptionsSeen = new WeakMap<Exploration, Set<number>>();
  /** Rung 1, exact for a coherent program, is the last that may find a shorter trace. No reduced model can. */
  private canShorten: boolean;
  private checker: Checker | undefined;

  /** With a `plan`, it is for the models that have its reductions. */
  constructor(
    private readonly job: Job,
    private readonly notes: Notes,
    private readonly plan?: Plan<Goal>,
  ) {
    this.canShorten = !plan;
  }

  get goals(): readonly Goal[] {
    return this.plan?.questions ?? this.job.goals;
  }

  get isMet(): boolean {
    return !this.goals.some((goal) => this.notes.isOpen(goal) || this.isShortening(goal));
  }

  /** Whether others have all its goals in hand. */
  isLeftTo(others: readonly GoalChecker[]): boolean {
    const isTaken = (goal: Goal): boolean => others.some(({ goals }) => goals.includes(goal));
    return this.goals.every((goal) => !this.isShortening(goal) && (!this.notes.isOpen(goal) || isTaken(goal)));
  }

  isUrgent(exploration: Exploration): boolean {
    const { model, ending } = exploration;
    return this.wanted(exploration).some((goal) => {
      const { failures, postponed } = this.notes.on(goal);
      if (ending) return postponed.has(exploration);
      const atom = invariantOf(goal.formula);
      if (atom === undefined || failures.has(exploration)) return false;
      if (model.firstExceptions[atom] !== undefined) return !this.exceptionsSeen.get(exploration)?.has(atom);
      return goal.finding !== undefined && model.space.pathTo(model.explored - 1).states.length >= goal.traceLength;
    });
  }

  examine(exploration: Exploration): Use {
    const { notes } = this;
    const { model, rung, ending } = exploration;
    this.exceptionsSeen.set(exploration, new Set(model.firstExceptions.flatMap((_, atom) => atom)));
    const hadOpen = this.job.goals.some((goal) => notes.isOpen(goal));
    for (const goal of this.goals) {
      const own = notes.on(goal);
      if (!this.wants(goal, exploration) || (!model.hasEdges && own.failures.has(exploration))) continue;
      const limit = withinSize(() => this.check(goal, exploration));
      if (limit) own.failures.add(exploration);
      if (limit && !this.plan) own.refusal = limit;
    }
    this.checker = undefined;
    if (hadOpen) notes.latest = exploration;
    if (model.isComplete) notes.lastComplete = exploration;
    for (const goal of model.isComplete ? this.goals : []) {
      if (goal.finding?.verdict === 'holds') notes.on(goal).proof = exploration;
    }
    if (rung.index === 1 && ending) this.canShorten = false;
    const wanted = this.wanted(exploration);
    if (wanted.some((goal) => !notes.on(goal).failures.has(exploration))) return 'proof';
    return model.hasEdges && wanted.length > 0 ? 'refutation' : 'nothing';
  }

  private isShortening(goal: Goal): boolean {
    return this.canShorten && this.job.isShortening(goal);
  }

  private wants(goal: Goal, { rung }: Exploration): boolean {
    return this.notes.isOpen(goal) || (!this.plan && rung.index <= 1 && goal.finding?.trace?.mayBeShorter === true);
  }

  private wanted(exploration: Exploration): Goal[] {
    return this.goals.filter((goal) => this.wants(goal, exploration));
  }

  private check(goal: Goal, exploration: Exploration): void {
    const { job } = this;
    const { model, rung } = exploration;
    const { reductions } = exploration.method;
    const precision = job.precisionOf(rung, model.space.precision.holding);
    const record = (evidence: Evidence): void => {
      const isReduced = evidence.model === model && reductions.length > 0;
      recordEvidence(job, goal, evidence, { rung, reductions, precision, isReduced });
    };
    const atom = invariantOf(goal.formula);
    const exception = atom === undefined ? undefined : model.firstExceptions[atom];
    if (atom !== undefined && exception === undefined) {
      if (model.isComplete) record({ decision: { verdict: 'holds', suspects: [] }, model });
      else if (reductions.length === 0 && model.space.pathTo(model.explored).states.length >= goal.traceLength) {
        goal.markShortest();
      }
      return;
    }
    const decision: Decision | undefined = model.hasEdges
      ? this.decideUnlessSlow(goal, exploration)
      : { verdict: 'unknown', suspects: [model.space.pathTo(exception ?? 0)], isUnprovable: true };
    if (!decision) return;
    const evidence =
      goal.isShown || decision.verdict === 'unknown'
        ? new Replayer(job.task, precision, job.budget).bestEvidence({ decision, model }, goal.question)
        : { decision, model };
    // Only a search that goes breadth first, one step at a time, can vouch for a shortest run.
    const keepsLengths = reductions.every((reduction) => reduction === 'symmetry');
    record({ ...evidence, mayBeShorter: evidence.mayBeShorter === true || !keepsLengths });
    const notes = this.notes.on(goal);
    if (decision.isUnprovable || evidence.decision.verdict !== 'unknown') notes.failures.add(exploration);
    if (goal.finding) return;
    const losses = findLosses(model, atomsFor(goal, job.task.fairness), decision.suspects, job.budget);
    // A reduced model doubts more than it has forgotten, so the plain one knows better.
    if (losses.length > 0 && (reductions.length === 0 || notes.losses.length === 0)) notes.losses = losses;
  }

  /** A slow formula must not hide a counterexample to another. */
  private decideUnlessSlow(goal: Goal, exploration: Exploration): Decision | undefined {
    const { job, notes } = this;
    const { model } = exploration;
    const { postponed } = notes.on(goal);
    const isAlone = !job.goals.some((other) => other !== goal && notes.isOpen(other));
    const work = isAlone
      ? Infinity
      : Math.max(postponed.get(exploration) ?? FIRST_CHECK, CHECK_PER_EDGE * model.transitions);
    const checker = this.checker ?? new Checker(model.kripke(), (this.plan ?? job).task.fairness, job.budget);
    postponed.delete(exploration);
    const decision = job.budget.within(work, () => checker.decide(goal.question));
    this.checker = decision && checker;
    if (!decision) postponed.set(exploration, CHECK_GROWTH * work);
    return decision;
  }
}
