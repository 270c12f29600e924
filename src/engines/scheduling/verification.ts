import type { ModelSummary, PropertyResult, Report } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Property } from '../../language/program/ir.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import { NO_FAIR_RUN } from '../../logic/temporal/checker.js';
import { limitOf, type LimitError } from '../../support/budget.js';
import type { Engine } from './engine.js';
import type { Goal } from './goal.js';
import { FIRST_RUNG, type Job } from './job.js';
import { runEngine, Scheduler, type Weighted } from './scheduler.js';

/** Told of each verdict as soon as it is final. */
export type VerdictListener = (result: PropertyResult) => void;

const NO_MODEL: ModelSummary = {
  states: 0,
  transitions: 0,
  exact: false,
  complete: false,
  rung: FIRST_RUNG,
  reductions: [],
};

/** Runs engines on one job, and makes a report of their findings. */
export class Verification extends Scheduler {
  constructor(
    readonly job: Job,
    private readonly members: readonly Engine[],
  ) {
    super(job.budget);
  }

  run(listener?: VerdictListener): Report {
    const { job } = this;
    const untold = new Set(listener ? job.properties.filter(({ isShown }) => isShown) : []);
    const limit = runEngine(this, this.budget, () => {
      for (const goal of untold) {
        if (goal.established && !job.isShortening(goal) && untold.delete(goal)) listener?.(this.resultOf(goal));
      }
      return false;
    });
    return this.report(limit, this.modelWarnings());
  }

  /** What is decided so far. It only reads finished results, so it is safe after `run` was cut off. */
  report(cutOff?: LimitError, warnings: readonly Warning[] = []): Report {
    const { task, properties } = this.job;
    const results = properties.filter(({ isShown }) => isShown).map((goal) => this.resultOf(goal, cutOff));
    return {
      schema: 1,
      model: this.members.flatMap((engine) => engine.summary?.() ?? []).at(-1) ?? NO_MODEL,
      ...(task.fallback ? { properties: [], endReachable: results[0] } : { properties: results }),
      ...(this.job.options.any && { any: this.job.options.any }),
      warnings: [...task.warnings, ...warnings],
    };
  }

  /** One for each result, if pictures were asked for and it was decided. */
  get pictures(): (Picture | undefined)[] {
    return this.job.properties.map((goal) => goal.picture);
  }

  protected engines(): Weighted[] {
    return this.members.map((engine) => [engine, 1]);
  }

  protected resultOf(goal: Goal<Property>, cutOff?: LimitError): PropertyResult {
    const { question, established, fairRun } = goal;
    const head = { name: question.name, logic: question.logic, formula: question.text };
    if (established) return { ...head, ...established };
    if (fairRun?.finding?.verdict === 'fails') return { ...head, verdict: 'unknown', reason: NO_FAIR_RUN };
    const [open, lead] = goal.finding && fairRun ? [fairRun, 'it is not known whether any run is fair: '] : [goal, ''];
    const shortfalls = this.members.flatMap((engine) => engine.shortfall?.(open, cutOff) ?? []);
    const reason = lead + shortfalls.map((shortfall) => shortfall.reason).join('; ');
    return shortfalls.reduceRight<PropertyResult>((result, shortfall) => ({ ...result, ...shortfall, reason }), {
      ...head,
      verdict: 'unknown',
      reason,
    });
  }

  /** Warnings are a courtesy: a limit must not cost the verdicts. */
  protected modelWarnings(): Warning[] {
    const proved = this.job.properties.filter((goal) => goal.isShown && goal.established?.verdict === 'holds');
    let warnings: Warning[] = [];
    limitOf(() => (warnings = this.members.flatMap((engine) => engine.warnings?.(proved) ?? [])));
    return warnings;
  }
}
