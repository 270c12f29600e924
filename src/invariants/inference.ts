import type { Model } from '../abstraction/model.js';
import { HAS_FAILED, TAG } from '../abstraction/rows.js';
import type { Rung } from '../explanation/results.js';
import type { Attempt, Climber, Outlook } from '../ladder/attempt.js';
import { climb, Ladder } from '../ladder/ladder.js';
import { SIDE_SHARE, WORK_PER_SECOND, type Share } from '../ladder/scheduler.js';
import { shortfallOf } from '../ladder/shortfall.js';
import type { Task } from '../program/ir.js';
import { Covering } from '../reduction/covering.js';
import { COVERS, reducerOf } from '../reduction/plan.js';
import { asLimit, Budget, type Limits } from '../support/budget.js';
import { range } from '../support/collections.js';

/** Each state's facts go through the JavaScript heap. */
export const DEFAULT_MAX_INVARIANT_STATES = 500_000;

/** The search with all variables has this long to itself. Its invariants say more, if it can finish. */
const HEAD_START = WORK_PER_SECOND / 8;

/** States that hold at the start and after every step, unless an assertion fails. */
export interface Inference {
  readonly model: Model;
  readonly rows: readonly Int32Array[];
  readonly rung: Rung;
  readonly budget: Budget;
}

/**
 * Hands `use` the lowest exact model with all variables, if one is found soon. Otherwise it gets the model that proves
 * the most assertions, which may hold only the live variables and leave out the states that others cover.
 */
export function withInference<Result>(given: Task, limits: Limits, use: (inference: Inference) => Result): Result {
  const budget = new Budget(limits, DEFAULT_MAX_INVARIANT_STATES);
  const task = { ...given, atoms: [], properties: [], fairness: [] };
  const search = new InvariantSearch(budget);
  const whole = new Ladder(task, budget, search, {
    variables: 'all',
    isSequential: true,
    model: { keepsEdges: false },
  });
  const covering = COVERS.map((covers) => {
    const model = { reducer: reducerOf({ covers }, budget).reducer, keepsEdges: false };
    return new Ladder(task, budget, search, {
      variables: 'live',
      isSequential: true,
      staysLow: covers === 'generalising',
      model,
    });
  });
  const limit = climb(budget, (): Share[] => {
    const own = whole.shares();
    const others =
      (own.length > 0 && budget.work < HEAD_START) || search.hasProvedAll
        ? []
        : covering.flatMap((ladder) => ladder.shares());
    return [
      ...others,
      ...own.map(([attempt, share]): Share => [attempt, others.length > 0 ? 2 * SIDE_SHARE * share : share]),
    ];
  });
  const { best } = search;
  if (limit && !search.isDone) throw limit;
  if (!best) {
    throw shortfallOf(
      [whole, ...covering].flatMap(({ attempts }) => attempts),
      budget,
    );
  }
  try {
    return use({ model: best.model, rung: best.rung, rows: rowsOf(best.model), budget });
  } catch (error) {
    throw asLimit(error);
  }
}

class InvariantSearch implements Climber {
  best: Attempt | undefined;

  constructor(private readonly budget: Budget) {}

  get hasProvedAll(): boolean {
    return this.best !== undefined && unprovedIn(this.best) === 0;
  }

  get isDone(): boolean {
    return this.best?.model.isExact === true || (this.hasProvedAll && this.budget.work >= HEAD_START);
  }

  isUrgent(attempt: Attempt): boolean {
    return this.isNoBetter(attempt);
  }

  examine(attempt: Attempt): Outlook {
    const { model } = attempt;
    if (!model.isComplete) return this.isNoBetter(attempt) ? 'useless' : 'promising';
    if (model.isExact || !this.best || unprovedIn(attempt) < unprovedIn(this.best)) this.best = attempt;
    return 'doubtful';
  }

  /** A covered model that suspects a failure gives way to the next rung, unless it is the last hope of any. */
  private isNoBetter(attempt: Attempt): boolean {
    const { model, rung } = attempt;
    if (this.best) return model.space.hasDoubt && unprovedIn(attempt) >= unprovedIn(this.best);
    return (
      rung.variables === 'live' &&
      rung.ghosts < this.budget.maxGhosts &&
      unprovedIn(attempt) > 0 &&
      model.explored >= 1024
    );
  }
}

function unprovedIn({ model }: Attempt): number {
  return model.program.assertions.filter((_, assertion) => model.assertionsFailing.has(assertion)).length;
}

function rowsOf({ space, explored }: Model): Int32Array[] {
  const { frontier } = space.reductions;
  const rows =
    frontier instanceof Covering
      ? [space.rowOf(0), ...frontier.remaining()]
      : range(explored).map((state) => space.rowOf(state));
  return rows.filter((row) => (row[TAG] & HAS_FAILED) === 0);
}
