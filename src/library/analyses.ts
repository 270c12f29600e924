/** The analyses of a program, as the library offers them. */
import { decideCoherence } from '../coherence/coherence.js';
import type { CoherenceReport, InvariantReport, Report } from '../explanation/results.js';
import { inferInvariants } from '../invariants/invariants.js';
import { Verification } from '../ladder/verification.js';
import { plannerFor, type SearchOptions } from '../reduction/plan.js';
import { Budget, type Limits } from '../support/budget.js';
import { taskOf, type Problem } from './problem.js';

/** Decides every property of a problem, climbing the precision ladder as far as that takes. */
export function check(problem: Problem, options: SearchOptions = {}): Report {
  return new Verification(taskOf(problem), new Budget(options), { plans: plannerFor(options) }).run();
}

/** A verification of the named property alone. */
export function verificationOf(problem: Problem, name: string, limits: Limits, wantsPictures = false): Verification {
  const task = taskOf(problem);
  const properties = task.properties.filter((property) => property.name === name);
  return new Verification({ ...task, properties }, new Budget(limits), { wantsPictures });
}

/** Whether the program is coherent, with a shortest violating run if not. Throws a LimitError at a limit. */
export function coherence(problem: Problem, limits: Limits = {}): CoherenceReport {
  return decideCoherence(taskOf(problem).program, limits);
}

/** What holds before each statement and at the end. Throws a LimitError if no model is finished within the limits. */
export function invariants(problem: Problem, options: SearchOptions = {}): InvariantReport {
  return inferInvariants(taskOf(problem), options);
}
