import type { Budget } from '../../support/budget.js';
import { groupBy, last, range } from '../../support/collections.js';
import type { Kripke } from '../../support/kripke.js';

/** Blocks of nodes, each a range of `nodes`, that can be split in time proportional to the part that leaves. */
class Partition {
  readonly nodes: Int32Array;
  readonly blockOf: Int32Array;
  readonly starts = [0];
  readonly ends: number[];
  private readonly places: Int32Array;

  constructor(size: number) {
    this.nodes = Int32Array.from(range(size));
    this.places = this.nodes.slice();
    this.blockOf = new Int32Array(size);
    this.ends = [size];
  }

  sizeOf(block: number): number {
    return this.ends[block] - this.starts[block];
  }

  /** Moves the given nodes out of each block that also has others, into a new block. */
  split(leaving: Iterable<number>, onSplit: (old: number, created: number) => void): void {
    const { nodes, places, starts, ends } = this;
    for (const [block, members] of groupBy(leaving, (node) => this.blockOf[node])) {
      if (members.length === this.sizeOf(block)) continue;
      const created = ends.push(ends[block]) - 1;
      for (const node of members) {
        const end = --ends[block];
        places[(nodes[places[node]] = nodes[end])] = places[node];
        places[(nodes[end] = node)] = end;
        this.blockOf[node] = created;
      }
      starts.push(ends[block]);
      onSplit(block, created);
    }
  }
}

/** How many edges lead from one node into one group of blocks. Those edges share this object. */
interface Count {
  edges: number;
}

/**
 * Gives two states the same number exactly when they are bisimilar: they agree on every atom, and can match each
 * other's certain and uncertain edges. This is Paige and Tarjan's algorithm, in O(m log n).
 */
export function bisimulationClasses(kripke: Kripke, budget?: Budget): Int32Array {
  const incoming = edgesByTarget(kripke);
  const partition = new Partition(incoming.length);
  // The blocks are stable with respect to each group. A group of several blocks is still to be taken apart.
  const groups = [[0]];
  const groupOf = [0];
  const compound: number[] = [];
  const split = (leaving: Iterable<number>): void =>
    partition.split(leaving, (old, created) => {
      groupOf[created] = groupOf[old];
      if (groups[groupOf[old]].push(created) === 2) compound.push(groupOf[old]);
    });

  split(range(incoming.length).slice(kripke.size));
  for (const states of kripke.atoms.flatMap(({ sure, refuted }) => [sure, refuted])) {
    split(range(kripke.size).filter((state) => states.has(state)));
  }
  while (compound.length > 0) {
    const group = groups[last(compound)];
    // The smaller of two blocks is at most half of the group, so a node is in a splitter at most log n times.
    const [splitter, other] = group.splice(-2).sort((a, b) => partition.sizeOf(a) - partition.sizeOf(b));
    if (group.push(other) === 1) compound.pop();
    groupOf[splitter] = groups.push([splitter]) - 1;

    const targets = [...partition.nodes.subarray(partition.starts[splitter], partition.ends[splitter])];
    const bySource = groupBy(
      targets.flatMap((target) => incoming[target]),
      (edge) => edge.source,
    );
    budget?.spend(16 + targets.length + bySource.size);
    const onlyIntoSplitter: number[] = [];
    for (const [source, edges] of bySource) {
      if ((edges[0].count.edges -= edges.length) === 0) onlyIntoSplitter.push(source);
      const count = { edges: edges.length };
      for (const edge of edges) edge.count = count;
    }
    split(bySource.keys());
    split(onlyIntoSplitter);
  }
  return partition.blockOf.slice(0, kripke.size);
}

/** Each uncertain edge passes through a node of its own, numbered after the states, which tells it from a certain one. */
function edgesByTarget({ size, firstEdge, targets, uncertainEdges }: Kripke): { source: number; count: Count }[][] {
  const incoming = range(size).map((): { source: number; count: Count }[] => []);
  for (let source = 0; source < size; source++) {
    const count = { edges: firstEdge[source + 1] - firstEdge[source] };
    for (let edge = firstEdge[source]; edge < firstEdge[source + 1]; edge++) {
      const direct = { source, count };
      const arriving = uncertainEdges.has(edge) ? { source: incoming.push([direct]) - 1, count: { edges: 1 } } : direct;
      incoming[targets[edge]].push(arriving);
    }
  }
  return incoming;
}
