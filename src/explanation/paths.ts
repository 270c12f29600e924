import type { Model } from '../abstraction/model.js';
import { Reading } from '../checker/reading.js';
import { successorsOf } from '../checker/search.js';
import type { Budget } from '../support/budget.js';

/** The given states and those nearest after them, up to `count` in all. Only explored ones are added. */
export function statesAround(model: Model, core: readonly number[], count: number, budget: Budget): number[] {
  const edges = new Reading(model.kripke(), 'suspected', [], budget);
  const states = new Set(core);
  for (const state of states) for (const next of successorsOf(edges, state)) if (states.size < count) states.add(next);
  return [...states].sort((a, b) => a - b);
}
