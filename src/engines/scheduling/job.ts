import type { Rung, Trace } from '../../evidence/results.js';
import { holdLive, type Holding } from '../../language/analysis/holding.js';
import type { Property, Task } from '../../language/program/ir.js';
import type { Memory } from '../../logic/euf/theory.js';
import { HAS_FAIR_RUN } from '../../logic/temporal/checker.js';
import type { Run } from '../../models/abstraction/moves.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import type { AnySizes } from '../../models/symbolic/sizes.js';
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { Goal } from './goal.js';

export interface JobOptions {
  /** The goals are then about all those sizes, and the task is only one of them. */
  readonly any?: AnySizes;
  readonly wantsPictures?: boolean;
  /** The names of the properties that are asked only for their verdict. */
  readonly unshown?: readonly string[];
  /** Tells a run in another way than as a plain trace. */
  readonly tell?: (goal: Goal, run: Run, precision: Precision) => Trace;
}

/** What engines are given: a task, and a goal for each of its properties. */
export class Job {
  readonly properties: readonly Goal<Property>[];
  /** That some run is fair. Verdicts under `fair φ` are held back until this is known to hold. */
  readonly fairRun: Goal | undefined;
  readonly goals: readonly Goal[];
  private live: Holding | undefined;

  constructor(
    readonly task: Task,
    readonly budget: Budget,
    readonly options: JobOptions = {},
  ) {
    const mayLackFairRun = task.fairness.some(({ isScheduling }) => !isScheduling);
    const needsFairRun = mayLackFairRun && task.properties.some(({ isBuiltIn }) => !isBuiltIn);
    this.fairRun = needsFairRun ? new Goal(HAS_FAIR_RUN, false) : undefined;
    this.properties = (task.fallback ? [task.fallback] : task.properties).map(
      (property) =>
        new Goal(property, !options.unshown?.includes(property.name), property.isBuiltIn ? undefined : this.fairRun),
    );
    this.goals = [...(this.fairRun ? [this.fairRun] : []), ...this.properties];
  }

  goalNamed(name: string): Goal<Property> {
    return present(this.properties.find(({ question }) => question.name === name));
  }

  /** Whether a shorter trace is still worth looking for. */
  isShortening(goal: Goal): boolean {
    return this.budget.work < goal.shorteningUntil;
  }

  /** What a model of all the task's atoms would remember on that rung. */
  precisionOf(rung: Rung, own?: Holding): Precision {
    const { task, budget } = this;
    const holding = rung.variables === 'all' && own ? own : (this.live ??= holdLive(task.program, task.atoms, budget));
    return { holding, ...memoryOf(rung) };
  }
}

export const FIRST_RUNG: Rung = { index: 0, variables: 'live', ghosts: 0 };

export function memoryOf({ ghosts, writes = 0, numbers = Infinity }: Rung): Memory {
  return { ghosts, writes, numbers };
}
