import type { Task } from '../../language/program/ir.js';
import { Covering } from '../../models/reduction/covering.js';
import type { Method } from '../../models/reduction/plan.js';
import type { Budget } from '../../support/budget.js';
import { SIDE_WEIGHT } from '../scheduling/engine.js';
import { Scheduler, type Weighted } from '../scheduling/scheduler.js';
import type { Exploration, Objective } from './exploration.js';
import { Refinement } from './refinement.js';

/** Covering is dropped if, once it has found so many states, it has covered less than this part of them. */
const TRIAL_STATES = 4096;
const LEAST_COVERED = 0.2;

/** Refinements that search side by side for the same answers: a plain one, and others with reductions. */
export class Portfolio<Wanted extends Objective = Objective> extends Scheduler {
  /** The plain one comes last. */
  readonly refinements: Refinement<Wanted>[];

  constructor(
    readonly plain: Refinement<Wanted>,
    budget: Budget,
  ) {
    super(budget);
    this.refinements = [plain];
  }

  get explorations(): Exploration[] {
    return this.refinements.flatMap(({ explorations }) => explorations);
  }

  /** It holds only the live variables: holding all is the plain one's part. */
  addReduced(task: Task, objective: Wanted, method: Method): void {
    const options = { variables: 'live', isSequential: method.covers !== undefined } as const;
    this.refinements.splice(-1, 0, new Refinement(task, this.budget, objective, method, options));
  }

  protected engines(): Weighted[] {
    const going = this.refinements.filter(({ explorations }) => !explorations.some(coversLittle));
    const promising = going.filter((each) => each.engines().some(([{ isPromising }]) => isPromising));
    return going.map((each) => {
      const ahead = promising.filter(({ method }) => method.reductions.length > each.method.reductions.length);
      const isRelieved = this.isLeftTo(
        each.objective,
        ahead.map(({ objective }) => objective),
      );
      return [each, !isRelieved ? 1 : each === this.plain ? SIDE_WEIGHT / 2 : 4 * SIDE_WEIGHT];
    });
  }

  /** Whether a refinement may step aside for others, which have more reductions and may yet succeed. */
  protected isLeftTo(_: Wanted, others: readonly Wanted[]): boolean {
    return others.length > 0;
  }
}

function coversLittle({ model }: Exploration): boolean {
  const { frontier } = model.space.reductions;
  return (
    frontier instanceof Covering &&
    frontier.foundCount >= TRIAL_STATES &&
    frontier.covered < LEAST_COVERED * frontier.foundCount
  );
}
