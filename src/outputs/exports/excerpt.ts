/** The part of a model that is drawn when the whole is too large. */
import { around, type Picture } from '../../evidence/traces/picture.js';
import type { Drawing } from './dot.js';

export function drawingOf({ graph, path }: Picture): Drawing {
  return { graph, highlight: path && { nodes: path.states.map(String), loopStart: path.loopStart ?? null } };
}

/** Around the run, or else the start. */
export function excerptOf({ graph, highlight }: Drawing): Drawing {
  const kept = around(highlight?.nodes ?? [graph.graph().initial], (node) => graph.successors(node) ?? []);
  return { graph: graph.filterNodes((node) => kept.has(node)), highlight };
}
