/** Searches over any graph of numbered nodes. None of them recurses. */
import type { Budget } from '../support/budget.js';
import { last, present } from '../support/collections.js';
import { IntList } from '../support/int-list.js';
import type { Path } from '../support/kripke.js';

export interface Digraph {
  readonly budget: Budget;
  /** Appends the successors of `node` to `out`. */
  successors(node: number, out: IntList): void;
}

export type NodeTest = (node: number) => boolean;

const PAGE_BITS = 14;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** A number for each node, zero until set. It takes memory only for the ranges of nodes that are used. */
class NodeMap {
  private readonly pages: (Int32Array | undefined)[] = [];

  get(node: number): number {
    const index = node >>> PAGE_BITS;
    const page = index < this.pages.length ? this.pages[index] : undefined;
    return page === undefined ? 0 : page[node & PAGE_MASK];
  }

  set(node: number, value: number): void {
    this.pageOf(node)[node & PAGE_MASK] = value;
  }

  pageOf(node: number): Int32Array {
    const index = node >>> PAGE_BITS;
    while (this.pages.length <= index) this.pages.push(undefined);
    return (this.pages[index] ??= new Int32Array(1 << PAGE_BITS));
  }
}

/** A set of nodes, 32 to an entry of a NodeMap. It is small enough to stay in the processor's cache. */
export class NodeSet {
  private readonly words = new NodeMap();

  has(node: number): boolean {
    return (this.words.get(node >>> 5) & (1 << node)) !== 0;
  }

  /** Returns whether the node is new. */
  add(node: number): boolean {
    const page = this.words.pageOf(node >>> 5);
    const index = (node >>> 5) & PAGE_MASK;
    const before = page[index];
    return (page[index] |= 1 << node) !== before;
  }
}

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

/** Nodes to start from, in batches, so that they can be found while the search runs. */
export type Roots = Iterable<ArrayLike<number>>;

/**
 * Finds the strongly connected components with a cycle that meets every one of `conditions`, by Gabow's path-based
 * algorithm. `onFound` is also told how many nodes have been seen so far; the search ends when `isDone` says so.
 */
export function forEachFairComponent(
  graph: Digraph,
  roots: Roots,
  conditions: readonly NodeTest[],
  onFound: (members: Int32Array, seen: number) => void,
  isDone: (seen: number) => boolean = () => false,
): void {
  /** A node's place on `open`, plus one. */
  const places = new NodeMap();
  const finished = new NodeSet();
  const open = new IntList();
  /** Twice the place at which each unfinished component starts, plus one once it is known to have a cycle. */
  const starts = new IntList();
  /** Nodes to visit, and the complemented places of nodes to leave. */
  const work = new IntList();
  let seen = 0;

  function leave(place: number): void {
    if (starts.items[starts.length - 1] >>> 1 !== place) return;
    const hasCycle = (starts.pop() & 1) === 1;
    for (let i = place; i < open.length; i++) finished.add(open.items[i]);
    const members = hasCycle ? open.view(place) : undefined;
    if (members && conditions.every((condition) => members.some(condition))) onFound(members, seen);
    open.length = place;
  }

  for (const batch of roots) {
    // Last first: the successors of a root are then mostly finished, and the search stays shallow.
    for (let rootsLeft = batch.length; work.length > 0 || rootsLeft > 0;) {
      const node = work.length > 0 ? work.pop() : batch[--rootsLeft];
      if (node < 0) {
        leave(~node);
        continue;
      }
      if (finished.has(node)) continue;
      const place = places.get(node) - 1;
      if (place >= 0) {
        while (starts.items[starts.length - 1] >>> 1 > place) starts.length--;
        starts.items[starts.length - 1] |= 1;
      } else {
        if (isDone(seen++)) return;
        graph.budget.spend();
        starts.push(2 * open.length);
        work.push(~open.length);
        open.push(node);
        places.set(node, open.length);
        graph.successors(node, work);
      }
    }
  }
}

/** After the first fair component, the search goes on for a while: a nearer one makes a shorter lasso. */
const EXTRA_NODES = 100_000;

export function hasFairCycle(graph: Digraph, roots: Roots, conditions: readonly NodeTest[]): boolean {
  let found = false;
  forEachFairComponent(
    graph,
    roots,
    conditions,
    () => (found = true),
    () => found,
  );
  return found;
}

/** A short path from one of `starts` into a cycle that meets all `conditions`. Every such cycle lies past a root. */
export function fairLasso(
  graph: Digraph,
  starts: readonly number[],
  conditions: readonly NodeTest[],
  roots: Roots = [starts],
): Path | undefined {
  const components = new NodeMap();
  let count = 0;
  let enough = Infinity;
  const note = (members: Int32Array, seen: number): void => {
    count++;
    for (const member of members) components.set(member, count);
    enough = Math.min(enough, seen + EXTRA_NODES);
  };
  forEachFairComponent(graph, roots, conditions, note, (seen) => seen > enough);
  if (count === 0) return undefined;

  const stem = present(shortestPath(graph, starts, (node) => components.get(node) !== 0));
  const entry = last(stem);
  const component = restricted(graph, (node) => components.get(node) === components.get(entry));
  let loop = [entry];
  const extend = (isGoal: NodeTest): void => {
    loop = loop.concat(present(shortestPath(component, successorsOf(component, last(loop)), isGoal)));
  };
  for (let unmet = conditions; (unmet = unmet.filter((condition) => !loop.some(condition))).length > 0;) {
    extend((node) => unmet.some((condition) => condition(node)));
  }
  extend((node) => node === entry);
  return { states: stem.concat(loop.slice(1, -1)), loopStart: stem.length - 1 };
}

/** `path` continued by `rest`, which starts where it ends. */
export function joinPaths(path: readonly number[], rest: Path): Path {
  const states = path.concat(rest.states.slice(1));
  return rest.loopStart === undefined ? { states } : { states, loopStart: path.length - 1 + rest.loopStart };
}

/** The shortest way to write the same run. */
export function tightened(path: Path): Path {
  if (path.loopStart === undefined) return path;
  const { states } = path;
  let start = path.loopStart;
  const loop = states.slice(start);
  let period = 1;
  while (loop.length % period !== 0 || loop.some((state, i) => state !== loop[i % period])) period++;
  while (start > 0 && states[start - 1] === states[start - 1 + period]) start--;
  return { states: states.slice(0, start + period), loopStart: start };
}
