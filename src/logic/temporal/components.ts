/** The search for fair cycles. It does not recurse on the graph, or on the number of conditions. */
import { IntList } from '../../support/int-list.js';
import { conjunctsOf, Cycle, NEVER, type Acceptance } from './acceptance.js';
import { NodeMap, NodeSet } from './node-tables.js';
import type { Digraph } from './search.js';

/** Nodes to start from, in batches, so that they can be found while the search runs. */
export type Roots = Iterable<ArrayLike<number>>;

/** What a cycle through the node must do. It is the same throughout a strongly connected component. */
export type AcceptanceAt = (node: number) => Acceptance;

/** `seen` is the number of nodes visited so far. An array of members is valid only during the call. */
export interface FairVisitor {
  /** A strongly connected set, such that a cycle through all of it is accepted. */
  onFair(members: Int32Array, seen: number): void;
  /** A node whose component, and all that it leads to, has been searched. */
  readonly onFinished?: (node: number) => void;
  readonly isDone?: (seen: number) => boolean;
}

/** Finds at least one fair set in each strongly connected component that has an accepted cycle. */
export function forEachFairComponent(
  graph: Digraph,
  roots: Roots,
  acceptanceAt: AcceptanceAt,
  visitor: FairVisitor,
): void {
  const components = new Components(graph);
  const onCyclic = (members: Int32Array, seen: number): void =>
    forEachFairPart(components, members, acceptanceAt(members[0]), (part) => visitor.onFair(part, seen));
  components.search(roots, onCyclic, visitor);
}

/**
 * A component that is not fair as a whole may be so without the nodes that it must avoid. Each round of that settles a
 * strong condition for good, so their number counts only polynomially. A choice arises only between things to avoid.
 */
function forEachFairPart(
  components: Components,
  whole: Int32Array,
  wanted: Acceptance,
  onFair: (members: Int32Array) => void,
): void {
  const pending = [{ members: whole, acceptance: wanted }];
  let isFound = false;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { members } = next;
    const cycle = new Cycle(members, components.graph.budget);
    if (cycle.satisfies(next.acceptance)) {
      isFound = true;
      onFair(members);
      continue;
    }
    const acceptance = cycle.narrowed(next.acceptance);
    if (acceptance === NEVER) continue;
    const avoided = conjunctsOf(acceptance).flatMap((part) => (part.kind === 'avoids' ? [part.test] : []));
    if (avoided.length > 0) {
      const rest = members.filter((node) => !avoided.some((test) => test(node)));
      for (const part of components.within(rest)) pending.push({ members: part, acceptance });
    } else if (!isFound) {
      for (const option of cycle.casesOf(acceptance)) pending.push({ members, acceptance: option });
    }
  }
}

/** Strongly connected components, by Gabow's path-based algorithm. */
class Components {
  /** A node's place on the stack of open nodes, plus one. */
  private readonly places = new NodeMap();
  private readonly finished = new NodeSet();

  constructor(readonly graph: Digraph) {}

  /** The components with a cycle among finished nodes. No edge leads the search astray: all else it meets is finished. */
  within(nodes: Int32Array): Int32Array[] {
    for (const node of nodes) {
      this.finished.delete(node);
      this.places.set(node, 0);
    }
    const found: Int32Array[] = [];
    this.search([nodes], (members) => found.push(members.slice()), {});
    return found;
  }

  search(
    roots: Roots,
    onCyclic: (members: Int32Array, seen: number) => void,
    { onFinished, isDone }: Omit<FairVisitor, 'onFair'>,
  ): void {
    const { graph, places, finished } = this;
    const open = new IntList();
    /** Twice the place at which each unfinished component starts, plus one once it is known to have a cycle. */
    const starts = new IntList();
    /** Nodes to visit, and the complemented places of nodes to leave. */
    const work = new IntList();
    let seen = 0;

    function enter(node: number): void {
      work.push(~open.length);
      const first = work.length;
      graph.successors(node, work);
      while (work.length > first && finished.has(work.items[work.length - 1])) work.length--;
      if (work.length > first) {
        starts.push(2 * open.length);
        open.push(node);
        places.set(node, open.length);
      } else {
        // Most nodes lead only to finished ones. Not opening them spares a write that would miss the cache.
        work.length--;
        finished.add(node);
        onFinished?.(node);
      }
    }

    function leave(place: number): void {
      if (starts.items[starts.length - 1] >>> 1 !== place) return;
      for (let i = place; i < open.length; i++) finished.add(open.items[i]);
      if ((starts.pop() & 1) === 1) onCyclic(open.view(place), seen);
      if (onFinished) for (let i = place; i < open.length; i++) onFinished(open.items[i]);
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
          if (isDone?.(seen)) return;
          seen++;
          graph.budget.spend();
          enter(node);
        }
      }
    }
  }
}
