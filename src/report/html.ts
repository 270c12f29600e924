/** The page of `check`: that of its report, with the invariants that are quick to find. */
import type { InvariantReport, Report } from '../explanation/results.js';
import type { Exported } from '../export/text.js';
import type { Picture } from '../ladder/picture.js';
import { invariants } from '../library/analyses.js';
import { taskOf, type Problem } from '../library/problem.js';
import { asLimit, type Budget } from '../support/budget.js';
import { pageOf } from './page.js';

/** Invariants are a side dish here, and must not hold up the page. */
const INVARIANT_STATES = 10_000;
const INVARIANT_SECONDS = 5;

export function renderPage(
  problem: Problem,
  report: Report,
  pictures: readonly (Picture | undefined)[],
  budget: Budget,
): Promise<Exported> {
  const sources = [taskOf(problem).program.source];
  return pageOf({ sources, report, pictures, invariants: () => invariantsWithin(problem, budget) }, budget);
}

function invariantsWithin(problem: Problem, budget: Budget): InvariantReport | undefined {
  const { maxGhosts, maxMemory, meter } = budget.limits;
  const timeout = meter.milliseconds() / 1000 + Math.min(INVARIANT_SECONDS, budget.millisecondsToCutOff / 1000);
  try {
    return budget.enforce(() =>
      invariants(problem, { maxStates: INVARIANT_STATES, maxGhosts, maxMemory, timeout, meter }),
    );
  } catch (error) {
    asLimit(error);
    return undefined;
  }
}
