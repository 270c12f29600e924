/** The page of `check`: that of its report, with the invariants that are quick to find. */
import { inferInvariants } from '../../analyses/invariants/invariants.js';
import type { InvariantReport, Report } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Task } from '../../language/program/ir.js';
import { asLimit, type Budget } from '../../support/budget.js';
import type { Exported } from '../text.js';
import { pageOf } from './page.js';

/** Invariants are a side dish here, and must not hold up the page. */
const INVARIANT_STATES = 10_000;
const INVARIANT_SECONDS = 5;

export function renderPage(
  task: Task,
  report: Report,
  pictures: readonly (Picture | undefined)[],
  budget: Budget,
): Promise<Exported> {
  const sources = [task.program.source];
  return pageOf({ sources, report, pictures, invariants: () => invariantsWithin(task, budget) }, budget);
}

function invariantsWithin(task: Task, budget: Budget): InvariantReport | undefined {
  const { maxGhosts, maxMemory, meter } = budget.limits;
  const timeout = meter.milliseconds() / 1000 + Math.min(INVARIANT_SECONDS, budget.millisecondsToCutOff / 1000);
  try {
    return budget.enforce(() =>
      inferInvariants(task, { maxStates: INVARIANT_STATES, maxGhosts, maxMemory, timeout, meter, lemmas: false }),
    );
  } catch (error) {
    asLimit(error);
    return undefined;
  }
}
