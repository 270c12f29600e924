import { jobFor } from '../../dist/engines/all.js';
import { LemmaEngine } from '../../dist/engines/lemmas/lemmas.js';
import { runEngine } from '../../dist/engines/scheduling/scheduler.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { parse } from '../../dist/index.js';
import { WORK_PER_SECOND } from '../../dist/support/budget.js';

/** The lemma engine after a bounded run, with no other beside it that could hide a false proof by refuting first. */
export function searchAlone(text, any = { N: 1 }, work = WORK_PER_SECOND / 2) {
  const job = jobFor(taskOf(parse(text)), { any });
  const engine = new LemmaEngine(job, job.task.origin.resolved);
  runEngine(engine, job.budget, () => job.budget.work > work);
  return { engine, job, proves: (name) => engine.proofs.has(job.goalNamed(name)) };
}
