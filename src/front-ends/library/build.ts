import type { Exploration, Objective, Use } from '../../engines/enumeration/exploration.js';
import { describeForgotten, findLosses } from '../../engines/enumeration/forgotten.js';
import { Refinement } from '../../engines/enumeration/refinement.js';
import { obstacleOf, unfinishedIn } from '../../engines/enumeration/shortfall.js';
import { runEngine } from '../../engines/scheduling/scheduler.js';
import type { Task } from '../../language/program/ir.js';
import { Checker } from '../../logic/temporal/checker.js';
import { graphOf } from '../../models/abstraction/model-graph.js';
import type { Model } from '../../models/abstraction/model.js';
import { UNREDUCED } from '../../models/reduction/plan.js';
import { asLimit, Budget, LimitError, type Limits } from '../../support/budget.js';
import { present, range } from '../../support/collections.js';
import type { BuiltGraph } from './lenient.js';
import { taskOf, type Problem } from './problem.js';

export interface BuildOptions extends Limits {
  /** Throw a LimitError that names the forgotten term, in place of returning an inexact model. */
  readonly exact?: boolean;
  /** @internal Told the size before the graph is filled, so that it can refuse in time. */
  readonly admit?: (states: number, edges: number) => void;
}

/** A graphlib graph takes about 2 kB of heap for each state. */
export const DEFAULT_MAX_GRAPH_STATES = 500_000;

/**
 * The model as a graphlib graph, from the lowest rung that is exact. If none is, from the lowest of those that decide
 * the most properties. Throws a LimitError if no model is finished within the limits.
 */
export function build(problem: Problem, options: BuildOptions = {}): BuiltGraph {
  const task = taskOf(problem);
  const budget = new Budget(options, DEFAULT_MAX_GRAPH_STATES);
  const search = new GraphSearch(task, budget, options.exact === true);
  const refinement = new Refinement(task, budget, search, UNREDUCED, { isSequential: true });
  const cutOff = runEngine(refinement, budget);
  const limit = search.isMet ? undefined : (cutOff ?? obstacleOf(unfinishedIn([refinement]), [refinement], budget));
  try {
    if (limit && options.exact && search.inexact && !cutOff && limit.limit !== 'size') {
      const forgotten = findLosses(search.inexact, range(task.atoms.length), [], budget).at(0);
      throw new LimitError(
        limit.limit,
        `no exact model: ${forgotten ? `${describeForgotten(forgotten)}; ` : ''}${limit.message}`,
      );
    }
    if (limit && !(search.best && !cutOff && limit.limit !== 'size')) throw limit;
    const { model } = present(search.best);
    options.admit?.(model.explored, model.transitions);
    return graphOf(model, task, budget) as BuiltGraph;
  } catch (error) {
    throw asLimit(error);
  }
}

class GraphSearch implements Objective {
  isMet = false;
  best: { model: Model; decided: number } | undefined;
  /** The last model that lost something. */
  inexact: Model | undefined;

  constructor(
    private readonly task: Task,
    private readonly budget: Budget,
    private readonly needsExact: boolean,
  ) {}

  examine({ model }: Exploration): Use {
    const { properties, fairness } = this.task;
    if (model.hasLostNothing) {
      if (!model.isComplete) return 'proof';
      this.best = { model, decided: properties.length };
      this.isMet = true;
      return 'nothing';
    }
    this.inexact = model;
    if (this.needsExact || this.best?.decided === properties.length) return 'nothing';
    if (!model.isComplete) return 'proof';
    const checker = new Checker(model.kripke(), fairness, this.budget);
    const decided = properties.filter((property) => checker.decide(property).verdict !== 'unknown').length;
    if (decided > (this.best?.decided ?? -1)) this.best = { model, decided };
    return 'refutation';
  }
}
