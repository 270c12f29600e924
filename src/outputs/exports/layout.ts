/**
 * Chooses how Graphviz lays out a model. It puts the states in rows, and gives an edge a hidden node in each row that
 * it passes. Its time grows steeply with their number, which the number of states says little about.
 */
import { alg } from '@dagrejs/graphlib';
import type { ModelGraph } from '../../models/abstraction/model-graph.js';
import { present } from '../../support/collections.js';

/** An edge that goes `up` is handed to Graphviz reversed. A `connector` ends in the name of its target. */
export type Route = 'down' | 'up' | 'connector';

export interface Layout {
  /** Attributes of the graph. */
  readonly settings: string;
  routeOf(source: string, target: string): Route;
}

/** The most rows that all edges together may pass, for each kind of layout. */
const MAX_LENGTH = { natural: 300, tidy: 700, hasty: 3000 };
/** Past this many rows an edge counts for more, since the time to route it grows with the square of its length. */
const SHORT_EDGE_LENGTH = 10;
/** A longer edge is hard to follow, and a very long one crashes Graphviz. */
const MAX_EDGE_LENGTH = 40;
const TIDY = 'ranksep=1, mclimit=0.5';
const HASTY = 'ranksep=1, mclimit=0.1, remincross=false, nslimit1=1';
/** Steps that Graphviz may take to balance the rows. Its `nslimit` counts them for each node. */
const BALANCING_STEPS = 750;

/** The best-looking layout that is sure to be quick. The choice does not depend on the machine. */
export function planLayout(graph: ModelGraph): Layout {
  const natural = rowsFor(graph, depthFirstOrder(graph));
  if (sum(graph.edges().map(({ v, w }) => Math.abs(drop(natural, v, w)))) <= MAX_LENGTH.natural) {
    return { settings: '', routeOf: () => 'down' };
  }
  // Graphviz breaks cycles depth first, which strings interleaved processes out into one row for each state.
  const depths = breadthFirstDepths(graph);
  const rows = rowsFor(graph, [...depths.keys()]);
  const lengths = graph.edges().map(({ v, w }) => Math.abs(drop(rows, v, w)));
  const length = sum(
    lengths.filter((each) => each <= MAX_EDGE_LENGTH).map((each) => each * Math.max(1, each / SHORT_EDGE_LENGTH)),
  );
  if (length <= MAX_LENGTH.hasty) {
    const balancing = `nslimit=${(BALANCING_STEPS / graph.nodeCount()).toFixed(1)}`;
    return {
      settings: `${length <= MAX_LENGTH.tidy ? TIDY : HASTY}, ${balancing}`,
      routeOf: (source, target): Route => {
        const rowsDown = drop(rows, source, target);
        return Math.abs(rowsDown) > MAX_EDGE_LENGTH ? 'connector' : rowsDown < 0 ? 'up' : 'down';
      },
    };
  }
  // Now no edge passes a row.
  return {
    settings: `${HASTY}, nslimit=1`,
    routeOf: (source, target) => (source === target || drop(depths, source, target) === 1 ? 'down' : 'connector'),
  };
}

/** The row of each node, if every edge is turned to follow `order`, and each node is as high as it can be. */
function rowsFor(graph: ModelGraph, order: readonly string[]): Map<string, number> {
  const rows = new Map<string, number>();
  for (const node of order) {
    rows.set(node, Math.max(-1, ...(graph.neighbors(node) ?? []).map((other) => rows.get(other) ?? -1)) + 1);
  }
  return rows;
}

function drop(rows: ReadonlyMap<string, number>, source: string, target: string): number {
  return present(rows.get(target)) - present(rows.get(source));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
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
