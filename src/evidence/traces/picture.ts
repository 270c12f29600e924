import type { Task } from '../../language/program/ir.js';
import { Reading } from '../../logic/temporal/reading.js';
import { successorsOf } from '../../logic/temporal/search.js';
import { graphOf, type ModelGraph } from '../../models/abstraction/model-graph.js';
import type { Model } from '../../models/abstraction/model.js';
import type { Budget } from '../../support/budget.js';
import type { Path } from '../../support/kripke.js';

/** Part of a model, and the nodes that a trace passes through. */
export interface Picture {
  readonly graph: ModelGraph;
  readonly isWhole: boolean;
  readonly path?: Path;
}

const RUN_STATES = 120;
const NEIGHBOURS = 20;
const LEAST_STATES = 40;

/** What is worth drawing: the end of a run, with the states nearest after it. */
export function around<State>(run: readonly State[], successors: (state: State) => readonly State[]): Set<State> {
  const kept = new Set(run.slice(-RUN_STATES));
  const count = Math.max(LEAST_STATES, kept.size + NEIGHBOURS);
  for (const state of kept) for (const next of successors(state)) if (kept.size < count) kept.add(next);
  return kept;
}

/** Around the path, or else the start. Only explored states are added. */
export function pictureOf(model: Model, path: Path | undefined, task: Task, budget: Budget): Picture {
  const edges = new Reading(model.kripke(), 'suspected', [], budget);
  const states = [...around(path?.states ?? [0], (state) => successorsOf(edges, state))].sort((a, b) => a - b);
  return {
    graph: graphOf(model, task, budget, states),
    isWhole: model.isComplete && states.length === model.explored,
    path,
  };
}
