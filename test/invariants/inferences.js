// Each method of reduction by itself. `invariants` would use one only once the plain model has proved large.
import { Model } from '../../dist/models/abstraction/model.js';
import { holdLive } from '../../dist/language/analysis/holding.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { SymmetryFinder } from '../../dist/models/reduction/find-symmetry.js';
import { invisibleSteps, invisibleStepsWithoutLoops } from '../../dist/models/reduction/invisible-steps.js';
import { methodsOf } from '../../dist/models/reduction/plan.js';
import { Budget } from '../../dist/support/budget.js';

const MAX_STATES = 200;

/** One for each method whose model is small. */
export function inferencesOf(problem, invisibleIn = invisibleSteps) {
  const { program } = taskOf(problem);
  const budget = new Budget();
  const allowed = {
    groups: new SymmetryFinder(program, budget).groupsFor([]),
    invisible: invisibleIn(program, []),
  };
  const precision = { holding: holdLive(program, [], budget), ghosts: 1, writes: 0, numbers: Infinity };
  return methodsOf(allowed, true, budget).flatMap((method) => {
    const model = new Model(program, [], precision, budget, { reducer: method.reducer, keepsEdges: false });
    model.explore(MAX_STATES);
    return model.isComplete ? [{ model, method, rung: { index: 2, variables: 'live', ghosts: 1 }, budget }] : [];
  });
}

export const certifiable = (problem) => inferencesOf(problem, invisibleStepsWithoutLoops);
