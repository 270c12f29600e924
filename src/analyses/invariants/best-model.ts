import type { Exploration, Objective, Use } from '../../engines/enumeration/exploration.js';
import { Portfolio } from '../../engines/enumeration/portfolio.js';
import { Refinement } from '../../engines/enumeration/refinement.js';
import { obstacleOf } from '../../engines/enumeration/shortfall.js';
import { runEngine } from '../../engines/scheduling/scheduler.js';
import type { Task } from '../../language/program/ir.js';
import type { Model } from '../../models/abstraction/model.js';
import { UNREDUCED, type Planner } from '../../models/reduction/plan.js';
import { Budget, WORK_PER_SECOND, type Limits } from '../../support/budget.js';

/** How long the search with all variables has to itself. */
const ALL_VARIABLES_FIRST = WORK_PER_SECOND / 8;
/** A model that suspects a failure gives way to the next rung at this size, unless it is the last. */
const TRIAL_STATES = 1024;
/** Unless a limit is given. A program whose assertions are not proved is not worth more. */
const MAX_UNPROVED_STATES = 500_000;

export function unprovedIn({ assertionsFailing }: Model): number {
  return assertionsFailing.members().length;
}

/** Looks for an exact model, or else for the finished one that proves the most assertions. */
export class BestModel implements Objective {
  private best: Exploration | undefined;
  private readonly budget: Budget;
  private readonly portfolio: Portfolio;

  constructor(
    private readonly task: Task,
    limits: Limits,
  ) {
    const budget = (this.budget = new Budget(limits, MAX_UNPROVED_STATES));
    const method = { ...UNREDUCED, isForInvariants: true };
    this.portfolio = new Portfolio(
      new Refinement<Objective>(task, budget, this, method, { variables: 'all', isSequential: true }),
      budget,
    );
  }

  /** A model with all variables that is exact, or proves all assertions. */
  atOnce(): Exploration | undefined {
    const best = this.search(ALL_VARIABLES_FIRST);
    return best && (this.isMet || unprovedIn(best.model) === 0) ? best : undefined;
  }

  atLength(planner: Planner): Exploration {
    const { task, budget, portfolio } = this;
    for (const method of planner(task.properties, task, budget)) portfolio.addReduced(task, this, method);
    const best = this.search(Infinity);
    if (best) return best;
    const { refinements } = portfolio;
    throw obstacleOf(
      portfolio.explorations.filter(({ ending }) => ending !== 'complete'),
      refinements,
      budget,
    );
  }

  get isMet(): boolean {
    return this.best?.model.isExact === true;
  }

  isUrgent(exploration: Exploration): boolean {
    return !exploration.ending && this.isNoBetter(exploration);
  }

  examine(exploration: Exploration): Use {
    const { model } = exploration;
    if (!model.isComplete) return this.isNoBetter(exploration) ? 'nothing' : 'proof';
    if (model.isExact || !this.best || unprovedIn(model) < unprovedIn(this.best.model)) this.best = exploration;
    return 'refutation';
  }

  private search(work: number): Exploration | undefined {
    const limit = runEngine(this.portfolio, this.budget, () => this.budget.work >= work);
    if (limit && !this.isMet) throw limit;
    return this.best;
  }

  private isNoBetter({ model, rung }: Exploration): boolean {
    const { best, budget } = this;
    if (!model.space.hasDoubt) return false;
    if (best) return unprovedIn(model) >= unprovedIn(best.model);
    const isLast = rung.variables === 'all' || rung.ghosts >= budget.maxGhosts;
    return unprovedIn(model) > 0 && !isLast && model.explored >= TRIAL_STATES;
  }
}
