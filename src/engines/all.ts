/** The engines that `check` runs, in the order in which they start. */
import type { Task } from '../language/program/ir.js';
import { canonicalName } from '../language/syntax/scanner.js';
import { plannerFor, type SearchOptions } from '../models/reduction/plan.js';
import type { AnySizes } from '../models/symbolic/sizes.js';
import { Budget } from '../support/budget.js';
import { Enumeration } from './enumeration/enumeration.js';
import { LemmaEngine } from './lemmas/lemmas.js';
import { RandomRuns } from './random-runs/random-runs.js';
import type { Engine } from './scheduling/engine.js';
import { Job, type JobOptions } from './scheduling/job.js';
import { Verification } from './scheduling/verification.js';
import { taskForAnySize } from './sizes/instances.js';
import { SmallSizes } from './sizes/small-sizes.js';

export interface CheckOptions extends SearchOptions {
  /** Consts for all of whose values the properties are to be decided, each with its least: `{ N: 1 }`. */
  readonly any?: AnySizes;
  /** Whether lemmas may be sought beside the enumeration. Default true. With `any`, they always are. */
  readonly lemmas?: boolean;
}

export function verificationFor(task: Task, options: CheckOptions, jobOptions?: JobOptions): Verification {
  const job = jobFor(task, options, jobOptions);
  const searches = (each: Job): Engine[] => [
    new Enumeration(each, { planner: plannerFor(options) }),
    new RandomRuns(each),
  ];
  const lemmas =
    task.origin && (job.options.any || options.lemmas !== false) ? [new LemmaEngine(job, task.origin.resolved)] : [];
  if (!job.options.any) return new Verification(job, [...searches(job), ...lemmas]);
  return new Verification(job, [...lemmas, new SmallSizes(job, (size) => new Verification(size, searches(size)))]);
}

export function jobFor(task: Task, options: CheckOptions, jobOptions?: JobOptions): Job {
  const entries = Object.entries(options.any ?? {}).map(([name, least]) => [canonicalName(name), least] as const);
  const any = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  return new Job(any ? taskForAnySize(task, any) : task, new Budget(options), { ...jobOptions, any });
}
