/**
 * Chooses how Graphviz lays out a model. It puts the states in rows, and gives an edge a hidden node in each row that
 * it passes. Its time grows steeply with their number, which the number of states says little about.
 */
import { alg } from '@dagrejs/graphlib';
import type { ModelGraph } from '../abstraction/model-graph.js';
import { present } from '../support/collections.js';

/** An edge that goes `up` is handed to Graphviz reversed. A `connector` ends in the name of its target. */
export type Route = 'down' | 'up' | 'connector';

export interface Layout {
  /** Attributes of the graph. */
  readonly settings: string;
  routeOf(source: string, target: string): Route;
}

/** The most rows that all edges together may pass, for each kind of layout. */
const MAX_LENGTH = { natural: 300, curved: 700, straight: 3000 };
const CURVED = 'ranksep=1, mclimit=0.5';
const STRAIGHT = 'ranksep=1, splines=line, outputorder=edgesfirst, nslimit1=1, mclimit=0.1, remincross=false';
/** Steps that Graphviz may take to balance the rows. Its `nslimit` counts them for each node. */
const BALANCING_STEPS = 750;

/** The best-looking layout that is sure to be quick. The choice does not depend on the machine. */
export function planLayout(graph: ModelGraph): Layout {
  if (lengthOfEdges(graph, depthFirstOrder(graph)) <= MAX_LENGTH.natural) {
    return { settings: '', routeOf: () => 'down' };
  }
  // Graphviz breaks cycles depth first, which strings interleaved processes out into one row for each state.
  const depths = breadthFirstDepths(graph);
  const order = [...depths.keys()];
  const length = lengthOfEdges(graph, order);
  const balancing = `nslimit=${(BALANCING_STEPS / graph.nodeCount()).toFixed(1)}`;
  if (length <= MAX_LENGTH.straight) {
    const places = placesIn(order);
    return {
      settings: `${length <= MAX_LENGTH.curved ? CURVED : STRAIGHT}, ${balancing}`,
      routeOf: (source, target) => (present(places.get(source)) <= present(places.get(target)) ? 'down' : 'up'),
    };
  }
  // Now no edge passes a row.
  return {
    settings: `${STRAIGHT}, nslimit=1`,
    routeOf: (source, target) =>
      source === target || depths.get(target) === present(depths.get(source)) + 1 ? 'down' : 'connector',
  };
}

/** In rows, if every edge is turned to follow `order`, and each node is as high as it can be. */
function lengthOfEdges(graph: ModelGraph, order: readonly string[]): number {
  const rows = new Map<string, number>();
  for (const node of order) {
    rows.set(node, Math.max(-1, ...(graph.neighbors(node) ?? []).map((other) => rows.get(other) ?? -1)) + 1);
  }
  return graph.edges().reduce((sum, { v, w }) => sum + Math.abs(present(rows.get(v)) - present(rows.get(w))), 0);
}

/** The order that Graphviz would arrive at by itself. */
function depthFirstOrder(graph: ModelGraph): string[] {
  return alg.postorder(graph, graph.nodes()).reverse();
}

/** In the order of the search. Part of a model may need several starts. */
function breadthFirstDepths(graph: ModelGraph): Map<string, number> {
  const depths = new Map<string, number>();
  for (const start of graph.nodes()) {
    if (depths.has(start)) continue;
    depths.set(start, 0);
    const queue = [start];
    for (const node of queue) {
      for (const next of graph.successors(node) ?? []) {
        if (depths.has(next)) continue;
        depths.set(next, present(depths.get(node)) + 1);
        queue.push(next);
      }
    }
  }
  return depths;
}

function placesIn(order: readonly string[]): Map<string, number> {
  return new Map(order.map((node, place) => [node, place]));
}
