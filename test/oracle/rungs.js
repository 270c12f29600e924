// Models on single rungs, since the ladder can hide what a low one gets wrong.
import { Model } from '../../dist/models/abstraction/model.js';
import { holdAll, holdLive } from '../../dist/language/analysis/holding.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { Budget } from '../../dist/support/budget.js';

export const RUNGS = [
  { variables: 'live', ghosts: 0 },
  { variables: 'all', ghosts: 0 },
  { variables: 'all', ghosts: 2 },
  { variables: 'live', ghosts: 2, writes: 2 },
  { variables: 'all', ghosts: 8, writes: 8 },
  { variables: 'live', ghosts: 0, numbers: 0 },
  { variables: 'all', ghosts: 1, writes: 1, numbers: 2 },
];

/** With at most so many states explored. */
export function modelOn({ variables, ghosts, writes = 0, numbers = Infinity }, problem, states) {
  const { program, atoms } = taskOf(problem);
  const budget = new Budget();
  const holding = variables === 'all' ? holdAll(program) : holdLive(program, atoms, budget);
  const model = new Model(program, atoms, { holding, ghosts, writes, numbers }, budget);
  try {
    model.explore(states);
  } catch (error) {
    // A counter may pass 2^53. The model then ends there.
    if (error.limit !== 'size') throw error;
  }
  return model;
}
