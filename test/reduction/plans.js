// Runs each plan of reductions by itself. `check` would begin them only once the plain model has proved large.
import { GoalChecker } from '../../dist/engines/enumeration/goal-checker.js';
import { Notes } from '../../dist/engines/enumeration/notes.js';
import { Portfolio } from '../../dist/engines/enumeration/portfolio.js';
import { Job } from '../../dist/engines/scheduling/job.js';
import { Verification } from '../../dist/engines/scheduling/verification.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { plansFor } from '../../dist/models/reduction/plan.js';
import { Budget } from '../../dist/support/budget.js';

/** For each plan, its `reductions`, the `properties` that it decides alone, and the `states` of its first model. */
export function reducedReports(problem, limits) {
  const task = taskOf(problem);
  return plansFor(task.properties, task, new Budget()).map((plan) => {
    const job = new Job({ ...task, properties: plan.questions }, new Budget(limits));
    // Whether some run is fair is for the plain model to say.
    job.fairRun?.record({ verdict: 'holds' });
    const portfolio = new Portfolio(undefined, job.budget);
    portfolio.addReduced(plan.task, new GoalChecker(job, new Notes(), { ...plan, questions: job.properties }), plan);
    const [refinement] = portfolio.refinements;
    return {
      reductions: plan.reductions,
      properties: new Verification(job, [refinement]).run().properties,
      states: refinement.explorations[0].model.explored,
    };
  });
}
