import type { ModelSummary, Report, Rung } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import { fairnessWarnings } from '../../evidence/warnings/fairness-warnings.js';
import type { Proof } from '../../evidence/warnings/premises.js';
import { modelWarnings } from '../../evidence/warnings/vacuity.js';
import type { Property, Task } from '../../language/program/ir.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import { HAS_FAIR_RUN } from '../../logic/temporal/checker.js';
import type { Reducer } from '../../models/abstraction/state-space.js';
import { plainInvariantOf, plansFor, type Planner } from '../../models/reduction/plan.js';
import { asLimit, type Budget, type LimitError } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { climb } from '../enumeration/climb.js';
import type { Attempt } from '../enumeration/exploration.js';
import { chiefLoss } from '../enumeration/forgotten.js';
import { Lane, type Referee } from '../enumeration/goal-checker.js';
import { sharesAmong } from '../enumeration/portfolio.js';
import { shortfallOf } from '../enumeration/shortfall.js';
import { RandomRuns, type Quarry } from '../random-runs/random-runs.js';
import { Judge } from './findings.js';
import { Goal, resultOf } from './goal.js';
import { SIDE_SHARE, WORK_PER_SECOND, type Share } from './scheduler.js';

export interface Settings {
  /** The reduced models that search beside the plain one. By default, all that are sound. */
  readonly plans?: Planner;
  /** For the plain model. It must keep the verdict of every property. */
  readonly reducer?: Reducer;
  readonly wantsPictures?: boolean;
}

interface Source {
  readonly attempt: Attempt;
  readonly lane: Lane;
}

const FIRST_RUNG: Rung = { index: 0, variables: 'live', ghosts: 0 };
/** What the plain model may use before others join it, and random runs before they step aside. */
const HEAD_START = WORK_PER_SECOND / 20;

function isLarge({ hasBeenLookedAt, model, work }: Attempt): boolean {
  return (hasBeenLookedAt || work > HEAD_START) && !model.isComplete;
}

/**
 * Decides the properties of one task. The plain model comes first, and is all that a small program needs. Once it proves
 * large, reduced models and random runs search beside it.
 */
export class Verification implements Referee {
  readonly judge: Judge;
  private readonly goals: Goal<Property>[];
  /** Verdicts under `fair φ` are held back until this is known to hold. */
  private readonly fairRun: Goal | undefined;
  private readonly plain: Lane;
  private reduced: Lane[] | undefined;
  private randomRuns: RandomRuns | undefined;
  private latest: Source | undefined;
  private readonly proofs = new Map<Goal, Source>();
  private readonly withdrawn = new Set<Goal>();
  private lastComplete: Attempt | undefined;

  constructor(
    private readonly task: Task,
    private readonly budget: Budget,
    private readonly settings: Settings = {},
  ) {
    this.goals = (task.fallback ? [task.fallback] : task.properties).map((question) => new Goal(question));
    const mayLackFairRun = task.fairness.some(({ isScheduling }) => !isScheduling);
    if (mayLackFairRun && task.properties.some(({ isBuiltIn }) => !isBuiltIn)) this.fairRun = new Goal(HAS_FAIR_RUN);
    this.judge = new Judge(task, this.fairRun, settings.wantsPictures === true, this.budget);
    this.plain = new Lane(
      [...(this.fairRun ? [this.fairRun] : []), ...this.goals],
      task,
      this,
      budget,
      undefined,
      settings.reducer,
    );
  }

  run(): Report {
    const limit = climb(this.budget, () => this.shares());
    return this.report(limit?.message, this.warnings());
  }

  /** What is decided so far. It only reads finished results, so it is safe after `run` was cut off. */
  report(stopReason?: string, warnings: readonly Warning[] = []): Report {
    const shortfall = (goal: Goal): string => stopReason ?? this.shortfallFor(goal).message;
    const results = this.goals.map((goal) => resultOf(goal, this.fairRun, shortfall));
    return {
      schema: 1,
      model: this.summary(),
      ...(this.task.fallback ? { properties: [], endReachable: results[0] } : { properties: results }),
      warnings: [...this.task.warnings, ...warnings],
    };
  }

  /** One for each result, if pictures were asked for and it was decided. */
  get pictures(): (Picture | undefined)[] {
    return this.goals.map((goal) => goal.finding?.picture);
  }

  shortfallFor(goal: Goal, loss = chiefLoss(goal.losses)): LimitError {
    const attempts = this.lanes.filter(({ goals }) => goals.includes(goal)).flatMap(({ ladder }) => ladder.attempts);
    return shortfallOf(
      attempts.filter((attempt) => attempt.ending && !goal.hopeless.has(attempt)),
      this.budget,
      loss,
    );
  }

  goalNamed(name: string): Goal {
    return present(this.goals.find(({ question }) => question.name === name));
  }

  /** The finished model that shows that a goal holds. */
  proofOf(goal: Goal): Source | undefined {
    return this.proofs.get(goal);
  }

  /** Stops the search for a property that has been decided elsewhere. */
  withdraw(name: string): void {
    this.withdrawn.add(this.goalNamed(name));
  }

  isOpen(goal: Goal): boolean {
    const isMoot = !goal.isBuiltIn && this.fairRun?.finding?.verdict === 'fails';
    return !goal.finding && goal.refusal === undefined && !isMoot && !this.withdrawn.has(goal);
  }

  examined(attempt: Attempt, lane: Lane, decided: readonly Goal[]): void {
    if (attempt.model.isComplete) {
      this.lastComplete = attempt;
      for (const goal of lane.goals) if (goal.finding?.verdict === 'holds') this.proofs.set(goal, { attempt, lane });
    }
    if (decided.length > 0 || this.open.length > 0) this.latest = { attempt, lane };
  }

  private get lanes(): Lane[] {
    return [this.plain, ...(this.reduced ?? [])];
  }

  /** The searches that go on. There are none once all is decided or given up. */
  shares(): Share[] {
    const models = this.modelShares();
    if (!this.reduced || models.length === 0 || this.quarries().length === 0) return models;
    const { task, judge, budget } = this;
    const runs = (this.randomRuns ??= new RandomRuns(
      task,
      judge.precisionOf(FIRST_RUNG),
      () => this.quarries(),
      budget,
    ));
    const later = this.open.length > 0 ? SIDE_SHARE / 2 : 4 * SIDE_SHARE;
    return [...models, [runs, runs.work < HEAD_START ? 1 : later]];
  }

  /** Those of `shares` that may still prove something. */
  proofShares(): Share[] {
    return this.open.length > 0 ? this.modelShares() : [];
  }

  private get open(): Goal[] {
    return this.plain.goals.filter((goal) => this.isOpen(goal));
  }

  private modelShares(): Share[] {
    const { task, budget, settings, open } = this;
    if (!this.reduced && open.length > 0 && this.plain.ladder.attempts.some(isLarge)) {
      const plans = (settings.plans ?? plansFor)(open, task, budget);
      this.reduced = plans.map((plan) => new Lane(plan.questions, plan.task, this, budget, plan));
    }
    return sharesAmong(this.plain, this.reduced ?? [], (lane, ahead) => lane.isRelievedBy(ahead));
  }

  private quarries(): Quarry[] {
    return this.goals.flatMap((goal) => {
      const atom = plainInvariantOf(goal, this.task);
      if (atom === undefined || !(this.isOpen(goal) || this.plain.isShortening(goal))) return [];
      return [
        { atom, maxSteps: goal.traceLength - 2, found: (run): void => this.judge.consider(goal, run, FIRST_RUNG) },
      ];
    });
  }

  private summary(): ModelSummary {
    const { model, rung = FIRST_RUNG } = this.latest?.attempt ?? this.plain.ladder.attempts.at(0) ?? {};
    return {
      states: model?.explored ?? 0,
      transitions: model?.transitions ?? 0,
      exact: model?.isExact ?? false,
      complete: model?.isComplete ?? false,
      rung,
      reductions: this.latest?.lane.reductions ?? [],
    };
  }

  private warnings(): Warning[] {
    const proofs = this.goals.flatMap((goal): Proof[] => {
      const model = this.proofOf(goal)?.attempt.model;
      return model && resultOf(goal, this.fairRun, () => '').verdict === 'holds'
        ? [{ property: goal.question, model }]
        : [];
    });
    const plain = this.plain.ladder.attempts;
    const compared = plain.findLast(({ ending }) => ending === 'complete') ?? plain.at(0);
    try {
      return [
        ...fairnessWarnings(
          proofs,
          this.task,
          (model, question) => this.judge.decideWithReplay(model, question),
          this.budget,
        ),
        ...modelWarnings(
          this.task,
          { compared: compared?.model, complete: this.lastComplete?.model, proofs },
          this.budget,
        ),
      ];
    } catch (error) {
      // Warnings are a courtesy: a limit must not cost the verdicts.
      asLimit(error);
      return [];
    }
  }
}
