/** The engines that `check` runs, in the order in which they start. */
import type { Task } from '../language/program/ir.js';
import { plannerFor, type SearchOptions } from '../models/reduction/plan.js';
import { Budget } from '../support/budget.js';
import { Enumeration } from './enumeration/enumeration.js';
import { RandomRuns } from './random-runs/random-runs.js';
import { Job, type JobOptions } from './scheduling/job.js';
import { Verification } from './scheduling/verification.js';

export function verificationFor(task: Task, options: SearchOptions, jobOptions?: JobOptions): Verification {
  const job = new Job(task, new Budget(options), jobOptions);
  return new Verification(job, [new Enumeration(job, { planner: plannerFor(options) }), new RandomRuns(job)]);
}
