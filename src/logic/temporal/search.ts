/** Paths in any graph of numbered nodes. */
import type { Budget } from '../../support/budget.js';
import { last } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import { NodeMap } from './node-tables.js';

export interface Digraph {
  readonly budget: Budget;
  /** Appends the successors of `node` to `out`. */
  successors(node: number, out: IntList): void;
}

export type NodeTest = (node: number) => boolean;

export function successorsOf(graph: Digraph, node: number): number[] {
  const out = new IntList();
  graph.successors(node, out);
  return [...out.view()];
}

/** The part of a graph whose edges lead to nodes that pass the test. */
export function restricted(graph: Digraph, isInside: NodeTest): Digraph {
  return {
    budget: graph.budget,
    successors(node, out): void {
      let kept = out.length;
      graph.successors(node, out);
      for (let i = kept; i < out.length; i++) if (isInside(out.items[i])) out.items[kept++] = out.items[i];
      out.length = kept;
    },
  };
}

/** A shortest path from one of `starts` to a goal, both ends included. */
export function shortestPath(graph: Digraph, starts: readonly number[], isGoal: NodeTest): number[] | undefined {
  // The parent's place in the queue, plus two; 1 marks a start.
  const parents = new NodeMap();
  const queue = new IntList();
  const found = new IntList();
  for (const start of starts) found.push(start);
  for (let head = -1; head < queue.length; head++) {
    graph.budget.spend();
    if (head >= 0) graph.successors(queue.items[head], found);
    for (let i = 0; i < found.length; i++) {
      const node = found.items[i];
      if (parents.get(node) !== 0) continue;
      parents.set(node, head + 2);
      queue.push(node);
      if (!isGoal(node)) continue;
      const path = [node];
      while (parents.get(last(path)) > 1) path.push(queue.items[parents.get(last(path)) - 2]);
      return path.reverse();
    }
    found.length = 0;
  }
  return undefined;
}
