import type { Model } from '../abstraction/model.js';
import { Reading } from '../checker/reading.js';
import { shortestPath, successorsOf, type NodeTest } from '../checker/search.js';
import type { Budget } from '../support/budget.js';

/** A shortest path from the initial state to a goal, along edges of any kind. */
export function pathTo(model: Model, isGoal: NodeTest, budget: Budget): number[] | undefined {
  return shortestPath(new Reading(model.kripke(), 'possible', [], budget), [0], isGoal);
}

/** The given states and those nearest after them, up to `count` in all. Only explored ones are added. */
export function statesAround(model: Model, core: readonly number[], count: number, budget: Budget): number[] {
  const edges = new Reading(model.kripke(), 'suspected', [], budget);
  const states = new Set(core);
  for (const state of states) for (const next of successorsOf(edges, state)) if (states.size < count) states.add(next);
  return [...states].sort((a, b) => a - b);
}
