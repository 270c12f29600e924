import { graphOf, type ModelGraph } from '../abstraction/model-graph.js';
import type { Model } from '../abstraction/model.js';
import { Checker, HAS_FAIR_RUN, NO_FAIR_RUN, type Decision, type Question } from '../checker/checker.js';
import type { Property, Task } from '../program/ir.js';
import { asLimit, Budget, type Limits } from '../support/budget.js';
import type { Path } from '../support/kripke.js';
import type { Warning } from '../syntax/diagnostic.js';
import { atomsOf } from '../syntax/temporal.js';
import { bestEvidence, type Evidence } from './evidence.js';
import { describeForgotten, findForgotten } from '../explanation/forgotten.js';
import { climb, type Climber, type Outlook } from './ladder.js';
import { statesAround } from '../explanation/paths.js';
import type { Forgotten, PropertyResult, Report, Rung, Trace } from '../explanation/results.js';
import { traceOf } from '../explanation/trace.js';
import { undecidedComparisons, unreachedParts } from '../explanation/vacuity.js';

/** Part of a model, and the nodes that a trace passes through. */
export interface Picture {
  readonly graph: ModelGraph;
  readonly isWhole: boolean;
  readonly path?: Path;
}

interface Goal<Asked extends Question = Question> {
  readonly question: Asked;
  finding?: { readonly verdict: 'holds' | 'fails'; readonly rung: Rung; readonly trace?: Trace };
  /** Set while the verdict is known, but rung 1, exact for a coherent program, may have a shorter trace. */
  awaitsShorterTrace?: boolean;
  picture?: Picture;
  forgotten?: Forgotten;
  /** Why this goal alone was given up. */
  refusal?: string;
}

const PICTURE_STATES = 40;
const PICTURE_PATH_STATES = 120;

/** Decides the properties of one task. */
export class Verification implements Climber {
  private readonly budget: Budget;
  private readonly goals: Goal<Property>[];
  /** Verdicts under `fair φ` are held back until this is known to hold. */
  private readonly fairRun: Goal | undefined;
  private current: { model: Model; rung: Rung } | undefined;
  private lastComplete: Model | undefined;

  constructor(
    private readonly task: Task,
    limits: Limits,
    private readonly wantsPictures = false,
  ) {
    this.budget = new Budget(limits);
    this.goals = (task.fallback ? [task.fallback] : task.properties).map((question) => ({ question }));
    const mayLackFairRun = task.fairness.some(({ isScheduling }) => !isScheduling);
    if (mayLackFairRun && task.properties.some(({ isBuiltIn }) => !isBuiltIn)) {
      this.fairRun = { question: HAS_FAIR_RUN };
    }
  }

  run(): Report {
    const limit = climb(this.task, this.budget, this);
    return this.report(limit?.message ?? '', this.modelWarnings());
  }

  /** What is decided so far. It only reads finished results, so it is safe after `run` was cut off. */
  report(stopReason: string, warnings: readonly Warning[] = []): Report {
    const { model, rung = { index: 0, variables: 'live', ghosts: 0 } as const } = this.current ?? {};
    const results = this.goals.map((goal) => this.resultOf(goal, stopReason));
    return {
      schema: 1,
      model: {
        states: model?.explored ?? 0,
        transitions: model?.transitions ?? 0,
        exact: model?.isExact ?? false,
        complete: model?.isComplete ?? false,
        rung,
      },
      ...(this.task.fallback ? { properties: [], endReachable: results[0] } : { properties: results }),
      warnings: [...this.task.warnings, ...warnings],
    };
  }

  /** One for each result, if pictures were asked for and it was decided. */
  get pictures(): (Picture | undefined)[] {
    return this.goals.map((goal) => goal.picture);
  }

  begin(model: Model, rung: Rung): void {
    this.current = { model, rung };
  }

  examine(model: Model, rung: Rung): Outlook {
    if (model.isComplete) this.lastComplete = model;
    const checker = new Checker(model.kripke(), this.task.fairness, this.budget);
    let isPromising = false;
    for (const goal of [...(this.fairRun ? [this.fairRun] : []), ...this.goals]) {
      if (rung.index > 1) goal.awaitsShorterTrace = false;
      if (!this.isOpen(goal)) continue;
      try {
        const decision = checker.decide(goal.question);
        this.conclude(goal, { decision, model }, rung);
        isPromising ||= this.isOpen(goal) && !goal.finding && !decision.isUnprovable;
      } catch (error) {
        const limit = asLimit(error);
        if (limit.limit !== 'size') throw limit;
        goal.refusal = limit.message;
      }
    }
    if (![this.fairRun, ...this.goals].some((goal) => goal && this.isOpen(goal))) return 'done';
    return isPromising ? 'promising' : 'doubtful';
  }

  private isOpen(goal: Goal): boolean {
    const isMoot = !goal.question.isBuiltIn && this.fairRun?.finding?.verdict === 'fails';
    return (!goal.finding || goal.awaitsShorterTrace === true) && goal.refusal === undefined && !isMoot;
  }

  private conclude(goal: Goal, first: Evidence, rung: Rung): void {
    const { question } = goal;
    const isShown = goal !== this.fairRun;
    const wantsRun = isShown || first.decision.verdict === 'unknown';
    const { decision, model, mayBeShorter } = wantsRun
      ? bestEvidence(first, (other) => this.decideOn(other, question), this.budget)
      : first;
    const { verdict, path } = decision;
    if (verdict === 'unknown') {
      const atoms = [
        ...atomsOf(question.formula),
        ...(question.isBuiltIn ? [] : this.task.fairness.flatMap(({ atom, premise = atom }) => [atom, premise])),
      ];
      goal.forgotten = findForgotten(model, atoms, decision.suspects, this.budget) ?? goal.forgotten;
      return;
    }
    goal.awaitsShorterTrace = question.isBuiltIn && mayBeShorter === true && rung.index === 0;
    if (goal.finding && (path?.states.length ?? Infinity) >= (goal.finding.trace?.steps.length ?? Infinity)) return;
    const atoms = verdict === 'fails' ? atomsOf(question.formula) : [];
    goal.finding = { verdict, rung, trace: isShown && path ? traceOf(model, path, { atoms }, this.budget) : undefined };
    if (isShown && this.wantsPictures) goal.picture = this.pictureOf(model, path);
    // A counterexample that was replayed brings its fair continuation with it.
    if (this.fairRun && this.isOpen(this.fairRun) && this.decideOn(model, HAS_FAIR_RUN).verdict === 'holds') {
      this.fairRun.finding = { verdict: 'holds', rung };
    }
  }

  private decideOn(model: Model, question: Question): Decision {
    return new Checker(model.kripke(), this.task.fairness, this.budget).decide(question);
  }

  private pictureOf(model: Model, path?: Path): Picture {
    const core = path?.states.slice(-PICTURE_PATH_STATES) ?? [0];
    const states = statesAround(model, core, Math.max(PICTURE_STATES, core.length + PICTURE_STATES / 2), this.budget);
    const isWhole = model.isComplete && states.length === model.explored;
    return { graph: graphOf(model, this.task, this.budget, states), isWhole, path };
  }

  private resultOf({ question, finding, forgotten, refusal }: Goal<Property>, stopReason: string): PropertyResult {
    const head = { name: question.name, logic: question.logic, formula: question.text };
    const unknown = (reason: string, lost?: Forgotten): PropertyResult => ({
      ...head,
      verdict: 'unknown',
      reason: lost ? `${reason}${describeForgotten(lost)}; ${stopReason}` : reason,
      ...(lost && { forgotten: lost }),
    });
    const fairRun = question.isBuiltIn ? undefined : this.fairRun;
    if (fairRun?.finding?.verdict === 'fails') return unknown(NO_FAIR_RUN);
    if (!finding) return refusal === undefined && forgotten ? unknown('', forgotten) : unknown(refusal ?? stopReason);
    if (fairRun && !fairRun.finding) {
      return unknown(
        `it is not known whether any run is fair: ${fairRun.forgotten ? '' : stopReason}`,
        fairRun.forgotten,
      );
    }
    return { ...head, verdict: finding.verdict, rung: finding.rung, ...(finding.trace && { trace: finding.trace }) };
  }

  private modelWarnings(): Warning[] {
    const { task, budget, current, lastComplete } = this;
    const proved = this.goals
      .filter((goal) => this.resultOf(goal, '').verdict === 'holds')
      .map((goal) => goal.question);
    try {
      const compared = lastComplete ?? current?.model;
      return [
        ...(compared ? undecidedComparisons(compared, task, budget) : []),
        ...(lastComplete ? unreachedParts(lastComplete, task, proved, budget) : []),
      ];
    } catch (error) {
      // Warnings are a courtesy: a limit must not cost the verdicts.
      asLimit(error);
      return [];
    }
  }
}
