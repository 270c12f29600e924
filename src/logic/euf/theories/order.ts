import type { CongruenceGraph } from '../congruence-graph.js';
import type { Theory } from '../theory.js';

/**
 * A dense total order without ends. A comparison has three ways, so only `<` is ever learned, and such facts are
 * consistent as long as they have no cycle. The order of the numbers is not stored.
 */
export class Order implements Theory {
  constructor(private readonly graph: CongruenceGraph) {}

  isBelow(low: number, high: number, skipped = -1): boolean {
    const { graph } = this;
    const { orderings: pairs } = graph;
    const reached = [low];
    for (const c of reached) {
      const number = graph.numberIn(c);
      const isLarger = (other: number): boolean => number !== undefined && number < (graph.numberIn(other) ?? number);
      if (isLarger(high)) return true;
      for (let i = 0; i < pairs.length; i += 2) {
        if (i === skipped || (pairs[i] !== c && !isLarger(pairs[i]))) continue;
        if (pairs[i + 1] === high) return true;
        if (!reached.includes(pairs[i + 1])) reached.push(pairs[i + 1]);
      }
    }
    return false;
  }

  /** Returns false if that is contradictory. */
  learn(low: number, high: number): boolean {
    if (low === high || this.isBelow(high, low)) return false;
    if (this.isBelow(low, high)) return true;
    this.graph.orderings.push(low, high);
    return (this.graph.changed = true);
  }

  separates(a: number, b: number): boolean {
    return this.graph.orderings.length > 0 && (this.isBelow(a, b) || this.isBelow(b, a));
  }

  /** There is a value between any two, so a frozen one says no more than that those below it are below those above. */
  dropFrozen(isFrozen: (c: number) => boolean): void {
    const { graph } = this;
    if (graph.orderings.length === 0) return;
    for (let frozen = graph.orderings.find(isFrozen); frozen !== undefined; frozen = graph.orderings.find(isFrozen)) {
      const [lower, higher, others]: number[][] = [[], [], []];
      for (let i = 0; i < graph.orderings.length; i += 2) {
        const [low, high] = [graph.orderings[i], graph.orderings[i + 1]];
        if (high === frozen) lower.push(low);
        else if (low === frozen) higher.push(high);
        else others.push(low, high);
      }
      graph.orderings = others;
      for (const low of lower) for (const high of higher) this.learn(low, high);
    }
    this.dropImplied();
  }

  /** What is left is the same for all ways of saying the same. */
  private dropImplied(): void {
    const { orderings, disequalities } = this.graph;
    for (let i = orderings.length - 2; i >= 0; i -= 2) {
      if (this.isBelow(orderings[i], orderings[i + 1], i)) orderings.splice(i, 2);
    }
    for (let i = disequalities.length - 2; i >= 0; i -= 2) {
      if (this.separates(disequalities[i], disequalities[i + 1])) disequalities.splice(i, 2);
    }
  }
}
