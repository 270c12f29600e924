import type { ModelSummary } from '../../evidence/results.js';
import { Replayer } from '../../evidence/traces/replay.js';
import { fairnessWarnings } from '../../evidence/warnings/fairness-warnings.js';
import type { Proof } from '../../evidence/warnings/premises.js';
import { modelWarnings } from '../../evidence/warnings/vacuity.js';
import type { Property } from '../../language/program/ir.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import type { Decision, Question } from '../../logic/temporal/checker.js';
import type { Model } from '../../models/abstraction/model.js';
import type { Reducer } from '../../models/abstraction/state-space.js';
import { UNREDUCED, type Planner } from '../../models/reduction/plan.js';
import { WORK_PER_SECOND, type LimitError } from '../../support/budget.js';
import { HEAD_START, type Shortfall } from '../scheduling/engine.js';
import type { Goal } from '../scheduling/goal.js';
import { FIRST_RUNG, type Job } from '../scheduling/job.js';
import type { Weighted } from '../scheduling/scheduler.js';
import type { Exploration } from './exploration.js';
import { GoalChecker } from './goal-checker.js';
import { Notes } from './notes.js';
import { Portfolio } from './portfolio.js';
import { Refinement, type RefinementOptions } from './refinement.js';
import { furthestOf, obstacleOf, shortfallOf, unfinishedIn } from './shortfall.js';

const FIRST_PLANNING = WORK_PER_SECOND / 2;
const PLANNING_PAUSE = 4;

export interface EnumerationOptions extends Pick<RefinementOptions, 'allowance'> {
  /** Chooses the reduced models that search beside the plain one. */
  readonly planner: Planner;
  /** For the plain model. It must keep the verdict of every property. */
  readonly reducer?: Reducer;
}

/**
 * The engine that builds finite models state by state. The plain model comes first, and is all that a small program
 * needs. Once it proves large, reduced models search beside it.
 */
export class Enumeration extends Portfolio<GoalChecker> {
  /** The work of the job at which reductions are next looked for. */
  private planningDue = 0;

  constructor(
    readonly job: Job,
    private readonly options: EnumerationOptions,
    readonly notes = new Notes(),
  ) {
    const method = { ...UNREDUCED, reducer: options.reducer ?? UNREDUCED.reducer };
    super(new Refinement(job.task, job.budget, new GoalChecker(job, notes), method, options), job.budget);
  }

  shortfall(goal: Goal, cutOff?: LimitError): Shortfall {
    return shortfallOf(goal, this.notes.on(goal), this.refinementsFor(goal), this.budget, cutOff);
  }

  /** What stood in the way of a goal, apart from what was forgotten. */
  obstacleFor(goal: Goal): LimitError {
    const refinements = this.refinementsFor(goal);
    return obstacleOf(unfinishedIn(refinements, this.notes.on(goal)), refinements, this.budget);
  }

  summary(): ModelSummary | undefined {
    const unfinished = this.job.goals.flatMap((goal) =>
      goal.isOpen ? unfinishedIn(this.refinementsFor(goal), this.notes.on(goal)) : [],
    );
    const shown = furthestOf(unfinished) ?? this.notes.latest ?? this.plain.explorations.at(0);
    if (!shown) return undefined;
    const { model, rung, method } = shown;
    const { explored: states, transitions, isExact: exact, isComplete: complete } = model;
    return { states, transitions, exact, complete, rung, reductions: method.reductions };
  }

  warnings(proved: readonly Goal<Property>[]): Warning[] {
    const { job, notes, budget } = this;
    const proofs = proved.flatMap((goal): Proof[] => {
      const model = notes.on(goal).proof?.model;
      return model ? [{ property: goal.question, model }] : [];
    });
    const decide = (model: Model, question: Question): Decision => {
      const { ghosts, writes, numbers } = model.space.precision;
      const replayer = new Replayer(job.task, job.precisionOf({ ...FIRST_RUNG, ghosts, writes, numbers }), budget);
      return replayer.bestEvidence({ decision: replayer.decide(model, question), model }, question).decision;
    };
    const { explorations } = this.plain;
    const compared = (explorations.findLast(({ ending }) => ending === 'complete') ?? explorations.at(0))?.model;
    return [
      ...fairnessWarnings(proofs, job.task, decide, budget),
      ...modelWarnings(job.task, { compared, complete: notes.lastComplete?.model, proofs }, budget),
    ];
  }

  protected override engines(): Weighted[] {
    if (this.planningDue < Infinity && this.plain.explorations.some(isLarge)) this.plan();
    return super.engines();
  }

  /** Finding the symmetries of a large family is slow, so it is put off while another engine may do without. */
  private plan(): void {
    const { job, notes, budget } = this;
    const open = job.goals.filter((goal) => notes.isOpen(goal));
    const isLastChance = this.plain.explorations.every(({ ending }) => ending);
    if (open.length === 0 || (budget.work < this.planningDue && !isLastChance)) return;
    const allowance = isLastChance ? Infinity : Math.max(FIRST_PLANNING, 2 * budget.work);
    const plans = budget.within(allowance, () => this.options.planner(open, job.task, budget));
    this.planningDue = plans ? Infinity : PLANNING_PAUSE * budget.work;
    for (const plan of plans ?? []) this.addReduced(plan.task, new GoalChecker(job, notes, plan), plan);
  }

  protected override isLeftTo(checker: GoalChecker, others: readonly GoalChecker[]): boolean {
    return checker.isLeftTo(others);
  }

  private refinementsFor(goal: Goal): Refinement[] {
    return this.refinements.filter(({ objective }) => objective.goals.includes(goal));
  }
}

function isLarge({ hasBeenExamined, model, work }: Exploration): boolean {
  return (hasBeenExamined || work > HEAD_START) && !model.isComplete;
}
