/** The part of a model that is drawn when the whole is too large. */
import type { Picture } from '../ladder/goal.js';
import type { Drawing } from './dot.js';

const RUN_STATES = 120;
const NEIGHBOURS = 20;
const LEAST_STATES = 40;

export function drawingOf({ graph, path }: Picture): Drawing {
  return { graph, highlight: path && { nodes: path.states.map(String), loopStart: path.loopStart ?? null } };
}

/** The end of the run, or else the start of the model, with the states nearest after it. */
export function excerptOf({ graph, highlight }: Drawing): Drawing {
  const kept = new Set(highlight?.nodes.slice(-RUN_STATES) ?? [graph.graph().initial]);
  const count = Math.max(LEAST_STATES, kept.size + NEIGHBOURS);
  for (const node of kept) for (const next of graph.successors(node) ?? []) if (kept.size < count) kept.add(next);
  return { graph: graph.filterNodes((node) => kept.has(node)), highlight };
}
