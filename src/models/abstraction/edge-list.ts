import { BitSet } from '../../support/bit-set.js';
import { IntList } from '../../support/int-list.js';
import type { Kripke } from '../../support/kripke.js';

/** Up to this many edges of one state, a scan finds a repeated edge faster than a map does. */
const MAX_SCANNED_EDGES = 32;

/** Compressed edge arrays, filled one source state after the other. */
export class EdgeList {
  readonly firstEdge = new IntList();
  private readonly targets = new IntList();
  private readonly uncertain = new BitSet();
  private readonly laterEdges = new Map<number, number>();

  constructor() {
    this.firstEdge.push(0);
  }

  /** The number of finished sources, and so the one that `add` adds to. */
  get sources(): number {
    return this.firstEdge.length - 1;
  }

  /** An edge is certain if any step that makes it is. */
  add(target: number, certain: boolean): void {
    const { targets } = this;
    const start = this.firstEdge.items[this.sources];
    const scanEnd = Math.min(targets.length, start + MAX_SCANNED_EDGES);
    let edge = start;
    while (edge < scanEnd && targets.items[edge] !== target) edge++;
    if (edge === start + MAX_SCANNED_EDGES) {
      edge = this.laterEdges.get(target) ?? targets.length;
      this.laterEdges.set(target, edge);
    }
    if (certain) this.uncertain.delete(edge);
    if (edge < targets.length) return;
    targets.push(target);
    if (!certain) this.uncertain.add(edge);
  }

  finishSource(): void {
    this.firstEdge.push(this.targets.length);
    if (this.laterEdges.size > 0) this.laterEdges.clear();
  }

  /** Drops the edges of every source from `count` on. */
  keepSources(count: number): void {
    const end = this.firstEdge.items[count];
    for (let edge = end; edge < this.targets.length; edge++) this.uncertain.delete(edge);
    this.firstEdge.length = count + 1;
    this.targets.length = end;
    this.laterEdges.clear();
  }

  /** The edges of the first `explored` states, and a loop on each further one up to `size`. */
  closed(explored: number, size: number): Pick<Kripke, 'firstEdge' | 'targets' | 'uncertainEdges'> {
    this.keepSources(explored);
    while (this.sources < size) {
      this.add(this.sources, true);
      this.finishSource();
    }
    return { firstEdge: this.firstEdge.view(), targets: this.targets.view(), uncertainEdges: this.uncertain };
  }
}
