/** Short runs into a fair cycle. */
import { last, present } from '../../support/collections.js';
import type { Path } from '../../support/kripke.js';
import { Cycle, type Acceptance } from './acceptance.js';
import { forEachFairComponent, type AcceptanceAt, type Roots } from './components.js';
import { NodeMap, NodeSet } from './node-tables.js';
import { restricted, shortestPath, successorsOf, type Digraph, type NodeTest } from './search.js';

/** After the first fair component, the search goes on for a while: a nearer one makes a shorter lasso. */
const EXTRA_NODES = 100_000;

/** A short path from one of `starts` into an accepted cycle. Every such cycle lies past a root. */
export function fairLasso(
  graph: Digraph,
  starts: readonly number[],
  acceptanceAt: AcceptanceAt,
  roots: Roots = [starts],
): Path | undefined {
  const components: Int32Array[] = [];
  /** One of the components that a node is in, plus one. */
  const owners = new NodeMap();
  let enough = Infinity;
  forEachFairComponent(graph, roots, acceptanceAt, {
    onFair(members, seen): void {
      components.push(members.slice());
      for (const member of members) owners.set(member, components.length);
      enough = Math.min(enough, seen + EXTRA_NODES);
    },
    isDone: (seen) => seen > enough,
  });
  if (components.length === 0) return undefined;
  const stem = present(shortestPath(graph, starts, (node) => owners.get(node) !== 0));
  const entry = last(stem);
  const loop = fairLoop(graph, entry, components[owners.get(entry) - 1], acceptanceAt(entry));
  return { states: stem.concat(loop.slice(1)), loopStart: stem.length - 1 };
}

/**
 * A loop from `entry` within a fair component. It makes a detour only for what it turns out to lack, since a strong
 * condition asks nothing of a loop that misses its premise.
 */
function fairLoop(graph: Digraph, entry: number, members: Int32Array, acceptance: Acceptance): number[] {
  const inside = new NodeSet();
  for (const member of members) inside.add(member);
  const component = restricted(graph, (node) => inside.has(node));
  const whole = new Cycle(members, graph.budget);
  const path = [entry];
  const stepsTo = (isGoal: NodeTest): number[] =>
    present(shortestPath(component, successorsOf(component, last(path)), isGoal));
  /** How far along the path each test is known to fail. */
  const scanned = new Map<NodeTest, number>();
  const isOnPath = (test: NodeTest): boolean => {
    let i = scanned.get(test) ?? 0;
    for (; i < path.length && !test(path[i]); i++) graph.budget.spend();
    scanned.set(test, i);
    return i < path.length;
  };
  const lackingWith = (steps: readonly number[]): NodeTest[] =>
    new Cycle(Int32Array.from(steps), graph.budget, isOnPath).lacks(acceptance, whole);
  while (true) {
    let unmet = lackingWith([]);
    if (unmet.length === 0) {
      const wayBack = stepsTo((node) => node === entry).slice(0, -1);
      unmet = lackingWith(wayBack);
      if (unmet.length === 0) return path.concat(wayBack);
    }
    // What is unmet only shrinks, so a node that is of no use once need not be tested again.
    const tested = new NodeSet();
    while (unmet.length > 0) {
      graph.budget.spend(unmet.length);
      const steps = stepsTo((node) => tested.add(node) && unmet.some((test) => test(node)));
      for (const step of steps) path.push(step);
      unmet = unmet.filter((test) => !test(last(steps)));
    }
  }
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
