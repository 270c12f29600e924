import type { FunctionSymbol } from '../../language/program/ir.js';
import { cached } from '../../support/collections.js';

export interface AppliedTerm {
  readonly term: number;
  readonly symbol: number;
  readonly args: readonly number[];
}

export type Pair = readonly [number, number];

/** Congruence closure over numbered terms. */
export class Closure {
  private readonly parents: number[];
  private readonly uses: AppliedTerm[][];
  private readonly signatures = new Map<string, number>();
  private readonly pending: Pair[] = [];

  constructor(
    size: number,
    applied: readonly AppliedTerm[],
    private readonly symbols: readonly FunctionSymbol[],
  ) {
    this.parents = Array.from({ length: size }, (_, term) => term);
    this.uses = this.parents.map(() => []);
    for (const application of applied) {
      for (const arg of application.args) this.uses[arg].push(application);
      this.register(application);
    }
  }

  readonly find = (term: number): number => {
    const { parents } = this;
    let root = term;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };

  add(): number {
    this.uses.push([]);
    return this.parents.push(this.parents.length) - 1;
  }

  merge(pairs: readonly Pair[]): void {
    const { pending, uses } = this;
    for (const pair of pairs) pending.push(pair);
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [smaller, larger] = pair.map(this.find).sort((a, b) => uses[a].length - uses[b].length);
      if (smaller === larger) continue;
      this.parents[smaller] = larger;
      for (const application of uses[smaller].splice(0)) {
        uses[larger].push(application);
        this.register(application);
      }
    }
  }

  private register({ term, symbol, args }: AppliedTerm): void {
    const classes = args.map(this.find);
    if (this.symbols[symbol].isCommutative) classes.sort((a, b) => a - b);
    const twin = cached(this.signatures, `${symbol} ${classes.join()}`, () => term);
    if (twin !== term) this.pending.push([twin, term]);
  }
}
