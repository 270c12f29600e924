import type { Task } from '../../language/program/ir.js';
import { invariantOf } from '../../language/syntax/temporal.js';
import { Checker } from '../../logic/temporal/checker.js';
import type { Reducer } from '../../models/abstraction/state-space.js';
import type { Plan, Reduction } from '../../models/reduction/plan.js';
import { withinSize, type Budget } from '../../support/budget.js';
import type { Judge } from '../scheduling/findings.js';
import type { Goal } from '../scheduling/goal.js';
import type { Attempt, Climber, Outlook } from './exploration.js';
import { reducedLadder, type Entrant } from './portfolio.js';
import { Ladder } from './refinement.js';

export interface Referee {
  readonly judge: Judge;
  /** Whether a goal still lacks its verdict. */
  isOpen(goal: Goal): boolean;
  examined(attempt: Attempt, lane: Lane, decided: readonly Goal[]): void;
}

/** A ladder for some goals: the plain one for all, or one with the reductions of a plan. */
export class Lane implements Climber, Entrant {
  readonly ladder: Ladder;
  readonly reductions: readonly Reduction[];

  constructor(
    readonly goals: readonly Goal[],
    private readonly task: Task,
    private readonly referee: Referee,
    private readonly budget: Budget,
    readonly plan?: Plan<Goal>,
    reducer?: Reducer,
  ) {
    this.reductions = plan?.reductions ?? [];
    this.ladder = plan
      ? reducedLadder(task, budget, this, plan)
      : new Ladder(task, budget, this, { model: { reducer } });
  }

  get isDone(): boolean {
    return !this.goals.some((goal) => this.referee.isOpen(goal) || this.isShortening(goal));
  }

  /** Whether others have all its goals in hand. */
  isRelievedBy(others: readonly Lane[]): boolean {
    const isTaken = (goal: Goal): boolean => others.some(({ goals }) => goals.includes(goal));
    return this.goals.every((goal) => !this.isShortening(goal) && (!this.referee.isOpen(goal) || isTaken(goal)));
  }

  /** Rung 1, exact for a coherent program, is the last that may find a shorter trace. */
  isShortening(goal: Goal): boolean {
    const isOver =
      this.plan !== undefined ||
      this.ladder.attempts.some(({ rung, ending }) => rung.index === 1 && ending !== undefined);
    return !isOver && this.budget.work < goal.shorteningUntil;
  }

  isUrgent(attempt: Attempt): boolean {
    return this.wanted(attempt).some((goal) => {
      const atom = invariantOf(goal.formula);
      if (atom === undefined || goal.hopeless.has(attempt)) return false;
      const { model } = attempt;
      if (model.firstExceptions[atom] !== undefined) return !attempt.exceptionsSeen.has(atom);
      return goal.finding !== undefined && model.space.pathTo(model.explored - 1).states.length >= goal.traceLength;
    });
  }

  examine(attempt: Attempt): Outlook {
    const { referee, plan } = this;
    const { model } = attempt;
    model.firstExceptions.forEach((_, atom) => attempt.exceptionsSeen.add(atom));
    let checker: Checker | undefined;
    const check = plan?.isForInvariants
      ? undefined
      : (): Checker => (checker ??= new Checker(model.kripke(), this.task.fairness, this.budget));
    const open = this.goals.filter((goal) => referee.isOpen(goal));
    for (const goal of this.goals) {
      if (!this.wanted(attempt).includes(goal) || (!check && goal.hopeless.has(attempt))) continue;
      const limit = withinSize(() => referee.judge.examine(goal, attempt, this.reductions, check));
      if (limit) goal.hopeless.add(attempt);
      if (limit && !plan) goal.refusal = limit.message;
    }
    referee.examined(
      attempt,
      this,
      open.filter((goal) => goal.finding),
    );
    const wanted = this.wanted(attempt);
    if (wanted.some((goal) => !goal.hopeless.has(attempt))) return 'promising';
    return check && wanted.length > 0 ? 'doubtful' : 'useless';
  }

  private wanted({ rung }: Attempt): Goal[] {
    return this.goals.filter(
      (goal) => this.referee.isOpen(goal) || (!this.plan && rung.index <= 1 && goal.finding?.trace?.mayBeShorter),
    );
  }
}
