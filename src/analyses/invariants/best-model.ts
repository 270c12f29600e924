import { climb } from '../../engines/enumeration/climb.js';
import type { Attempt, Climber, Outlook } from '../../engines/enumeration/exploration.js';
import { reducedLadder, sharesAmong, type Entrant } from '../../engines/enumeration/portfolio.js';
import { Ladder } from '../../engines/enumeration/refinement.js';
import { shortfallOf } from '../../engines/enumeration/shortfall.js';
import { WORK_PER_SECOND, type Share } from '../../engines/scheduling/scheduler.js';
import type { Task } from '../../language/program/ir.js';
import type { Model } from '../../models/abstraction/model.js';
import { UNREDUCED, type Method, type Planner } from '../../models/reduction/plan.js';
import { Budget, type Limits } from '../../support/budget.js';

/** How long the search with all variables has to itself. */
const HEAD_START = WORK_PER_SECOND / 8;
/** A model that suspects a failure gives way to the next rung at this size, unless it is the last. */
const TRIAL_STATES = 1024;
/** Unless a limit is given. A program whose assertions are not proved is not worth more. */
const MAX_UNPROVED_STATES = 500_000;

type Found = Pick<Attempt, 'model' | 'rung'> & { readonly method: Method };

export function unprovedIn({ assertionsFailing }: Model): number {
  return assertionsFailing.members().length;
}

/** Looks for an exact model, or else for the finished one that proves the most assertions. */
export class BestModel implements Climber {
  private best: Attempt | undefined;
  private readonly budget: Budget;
  private readonly plain: Entrant;

  constructor(
    private readonly task: Task,
    limits: Limits,
  ) {
    this.budget = new Budget(limits, MAX_UNPROVED_STATES);
    const options = { variables: 'all', isSequential: true, model: { keepsEdges: false } } as const;
    this.plain = { ladder: new Ladder(task, this.budget, this, options), reductions: [] };
  }

  /** A model with all variables that is exact, or proves all assertions. */
  atOnce(): Found | undefined {
    this.climb(() => (this.budget.work < HEAD_START ? this.plain.ladder.shares() : []));
    const { best } = this;
    return best && (this.isDone || unprovedIn(best.model) === 0)
      ? { model: best.model, rung: best.rung, method: UNREDUCED }
      : undefined;
  }

  atLength(plans: Planner): Found {
    const { task, budget, plain } = this;
    const reduced = plans(task.properties, task, budget).map((method) => ({
      method,
      reductions: method.reductions,
      ladder: reducedLadder(task, budget, this, method),
    }));
    this.climb(() => sharesAmong<Entrant>(plain, reduced, (_, ahead) => ahead.length > 0));
    const { best } = this;
    if (!best) {
      throw shortfallOf(
        [plain, ...reduced].flatMap(({ ladder }) => ladder.attempts),
        budget,
      );
    }
    return {
      model: best.model,
      rung: best.rung,
      method: reduced.find(({ ladder }) => ladder.attempts.includes(best))?.method ?? UNREDUCED,
    };
  }

  get isDone(): boolean {
    return this.best?.model.isExact === true;
  }

  isUrgent(attempt: Attempt): boolean {
    return this.isNoBetter(attempt);
  }

  examine(attempt: Attempt): Outlook {
    const { model } = attempt;
    if (!model.isComplete) return this.isNoBetter(attempt) ? 'useless' : 'promising';
    if (model.isExact || !this.best || unprovedIn(model) < unprovedIn(this.best.model)) this.best = attempt;
    return 'doubtful';
  }

  private climb(shares: () => readonly Share[]): void {
    const limit = climb(this.budget, shares);
    if (limit && !this.isDone) throw limit;
  }

  private isNoBetter({ model, rung }: Attempt): boolean {
    const { best, budget } = this;
    if (!model.space.hasDoubt) return false;
    if (best) return unprovedIn(model) >= unprovedIn(best.model);
    const isLast = rung.variables === 'all' || rung.ghosts >= budget.maxGhosts;
    return unprovedIn(model) > 0 && !isLast && model.explored >= TRIAL_STATES;
  }
}
