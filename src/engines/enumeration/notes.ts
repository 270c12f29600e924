import type { Forgotten } from '../../evidence/results.js';
import type { LimitError } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import type { Goal } from '../scheduling/goal.js';
import type { Exploration } from './exploration.js';

/** What the models have shown of one goal, beside its finding. */
export class GoalNotes {
  /** What a model forgot that it then needed: the first of each kind on one run. */
  losses: readonly Forgotten[] = [];
  /** The limit for which this goal alone was given up. */
  refusal: LimitError | undefined;
  /** The explorations that can never prove it. */
  readonly failures = new WeakSet<Exploration>();
  /** The finished one that shows that it holds. */
  proof: Exploration | undefined;
  /** The work that the next check gets, of each model whose last one was put off. */
  readonly postponed = new WeakMap<Exploration, number>();
}

/** What the explorations for one job have shown. */
export class Notes {
  /** The last to decide a goal, or to be examined while one was open. */
  latest: Exploration | undefined;
  lastComplete: Exploration | undefined;
  private readonly byGoal = new Map<Goal, GoalNotes>();

  on(goal: Goal): GoalNotes {
    return cached(this.byGoal, goal, () => new GoalNotes());
  }

  isOpen(goal: Goal): boolean {
    return goal.isOpen && !this.on(goal).refusal;
  }
}
