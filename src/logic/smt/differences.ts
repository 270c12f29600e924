import type { Budget } from '../../support/budget.js';
import { cached, last } from '../../support/collections.js';
import type { Congruence } from './congruence.js';
import { numberIn, type PlainTerm } from './nodes.js';

/** `upper <= lower + weight`, or `<` if it is strict. Without a term, a side is the number 0. */
export interface Difference {
  readonly upper?: PlainTerm;
  readonly lower?: PlainTerm;
  readonly weight: number;
  readonly isStrict?: boolean;
  /** The literals from which it follows. */
  readonly because: readonly number[];
}

/** A number less some multiple of a tiny one. */
export interface Bound {
  readonly weight: number;
  readonly strictness: number;
}

const NOUGHT: Bound = { weight: 0, strictness: 0 };

/** Decides bounds on differences by shortest paths between classes. */
export class Differences {
  private readonly nodes = new Map<PlainTerm | undefined, number>();
  private readonly edges: { from: number; to: number; difference: Difference }[];
  private readonly bounds = new Map<number, (Bound | undefined)[]>();

  constructor(
    differences: readonly Difference[],
    private readonly congruence: Congruence,
    private readonly budget: Budget,
  ) {
    const ofNumbers: Difference[] = [];
    const nodeOf = (term?: PlainTerm): number =>
      cached(this.nodes, term && congruence.rootOf(term), () => {
        const value = term && congruence.valueOf(term);
        const weight = value && numberIn(value);
        if (weight !== undefined) {
          ofNumbers.push({ upper: value, weight, because: [] }, { lower: value, weight: -weight, because: [] });
        }
        return this.nodes.size;
      });
    const edgeOf = (difference: Difference): Differences['edges'][number] => ({
      from: nodeOf(difference.lower),
      to: nodeOf(difference.upper),
      difference,
    });
    this.edges = differences.map(edgeOf);
    this.edges.push(...ofNumbers.map(edgeOf));
  }

  has(term: PlainTerm): boolean {
    return this.nodes.has(this.congruence.rootOf(term));
  }

  /** Literals that contradict each other, if some do. */
  contradiction(): number[] | undefined {
    const via: Differences['edges'] = [];
    let node = this.relax(
      Array.from(this.nodes, () => NOUGHT),
      via,
    );
    if (node === undefined) return undefined;
    for (let i = 0; i < this.nodes.size; i++) node = via[node].from;
    const cycle = [via[node]];
    while (last(cycle).from !== node) cycle.push(via[last(cycle).from]);
    return cycle.flatMap(({ difference: { lower, because } }, i) => {
      const { upper } = cycle[(i + 1) % cycle.length].difference;
      return [...because, ...(lower && upper ? this.congruence.explain(lower, upper) : [])];
    });
  }

  /** The least that `upper - lower` is known to stay within. There must be no contradiction. */
  boundOn(upper: PlainTerm, lower: PlainTerm): Bound | undefined {
    const [[to, above], [from, below]] = [upper, lower].map((term): [number | undefined, number] => {
      const value = this.congruence.valueOf(term);
      const number = value && numberIn(value);
      return [this.nodes.get(number === undefined ? this.congruence.rootOf(term) : undefined), number ?? 0];
    });
    if (from === undefined || to === undefined) return undefined;
    const bound = cached(this.bounds, from, () => {
      const bounds = Array.from(this.nodes, (_, node) => (node === from ? NOUGHT : undefined));
      this.relax(bounds, []);
      return bounds;
    })[to];
    return bound && { ...bound, weight: bound.weight + above - below };
  }

  /** Bellman and Ford. Returns a node that still sinks in the last round, and so lies behind a negative cycle. */
  private relax(bounds: (Bound | undefined)[], via: Differences['edges']): number | undefined {
    let sunk: number | undefined;
    for (let round = 0; round <= this.nodes.size && (round === 0 || sunk !== undefined); round++) {
      this.budget.spend(1 + (this.edges.length >> 3));
      sunk = undefined;
      for (const edge of this.edges) {
        const [start, known] = [bounds[edge.from], bounds[edge.to]];
        if (!start) continue;
        const weight = start.weight + edge.difference.weight;
        const strictness = start.strictness + (edge.difference.isStrict ? 1 : 0);
        if (known && (weight > known.weight || (weight === known.weight && strictness <= known.strictness))) continue;
        bounds[edge.to] = { weight, strictness };
        via[(sunk = edge.to)] = edge;
      }
    }
    return sunk;
  }
}
