// Runs each plan of reductions by itself. `check` would begin them only once the plain model has proved large.
import { Goal, resultOf } from '../../dist/engines/scheduling/goal.js';
import { Judge } from '../../dist/engines/scheduling/findings.js';
import { climb } from '../../dist/engines/enumeration/climb.js';
import { Lane } from '../../dist/engines/enumeration/goal-checker.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { plansFor } from '../../dist/models/reduction/plan.js';
import { Budget } from '../../dist/support/budget.js';

/** For each plan, its `reductions`, the `properties` that it decides alone, and the `states` of its first model. */
export function reducedReports(problem, limits) {
  const task = taskOf(problem);
  return plansFor(task.properties, task, new Budget()).map((plan) => {
    const budget = new Budget(limits);
    const goals = plan.questions.map((question) => new Goal(question));
    const referee = {
      judge: new Judge(task, undefined, false, budget),
      isOpen: (goal) => !goal.finding,
      examined() {},
    };
    const lane = new Lane(goals, plan.task, referee, budget, plan);
    climb(budget, () => lane.ladder.shares());
    return {
      reductions: plan.reductions,
      properties: goals.map((goal) => resultOf(goal, undefined, () => 'open')),
      states: lane.ladder.attempts[0].model.explored,
    };
  });
}
