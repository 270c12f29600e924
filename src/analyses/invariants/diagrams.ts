import type { Budget } from '../../support/budget.js';
import { IntList } from '../../support/int-list.js';
import { WordTable } from '../../support/word-table.js';

/** A set of cases, each a conjunction of numbered facts. It is the number of a node in its `Diagrams`. */
export type Cases = number;
export const NEVER: Cases = 0;
export const ALWAYS: Cases = 1;
/** In the place of a fact: one that says nothing. */
export const NO_FACT = -1;

export interface FactOrder {
  isBefore(a: number, b: number): boolean;
}

/** The words of a node, and of a call of `joined`. */
const [FACT, WITH, WITHOUT, WIDTH] = [0, 1, 2, 3];
/** A deeper call is made again from the top, so that no length of a case overflows the stack. */
const MAX_DEPTH = 1000;
const PENDING = -1;
const MAX_REMEMBERED = 2 ** 16;

/**
 * Zero-suppressed decision diagrams. A node stands for `fact && with || without`, and equal nodes are one. The states of a
 * program are mostly independent parts, so this is far smaller than their list.
 */
export class Diagrams {
  private readonly nodes = new WordTable(WIDTH);
  private readonly calls = new WordTable(WIDTH);
  private readonly results = new IntList();
  private readonly postponed: [number, Cases, Cases][] = [];
  private readonly places = new IntList();
  private readonly key = new Int32Array(WIDTH);

  constructor(
    private readonly order: FactOrder,
    private readonly budget: Budget,
  ) {
    for (const end of [NEVER, ALWAYS]) this.intern(this.nodes, NO_FACT, end, end);
  }

  get size(): number {
    return this.nodes.size;
  }

  nodeAt(node: Cases): { fact: number; withFact: Cases; without: Cases } {
    return { fact: this.word(node, FACT), withFact: this.word(node, WITH), without: this.word(node, WITHOUT) };
  }

  either(a: Cases, b: Cases): Cases {
    return this.joined(NO_FACT, a, b);
  }

  /** `fact && a || b`, wherever the fact stands in the order. */
  joined(fact: number, a: Cases, b: Cases): Cases {
    const { postponed } = this;
    if (this.calls.size > MAX_REMEMBERED) {
      this.calls.clear();
      this.results.length = 0;
    }
    for (;;) {
      const next = postponed.at(-1);
      const result = next ? this.join(...next, 0) : this.join(fact, a, b, 0);
      if (result === PENDING) continue;
      if (!next) return result;
      postponed.pop();
    }
  }

  /** With each fact replaced. `cases` may belong to a `source` with the same order, which can then be let go. */
  mapped(cases: Cases, replace: (fact: number) => number, source: Diagrams = this): Cases {
    const images: (number | undefined)[] = [];
    return source.fold(cases, NEVER, ALWAYS, (fact, a, b) => this.joined((images[fact] ??= replace(fact)), a, b));
  }

  /** Gives each node a value, made from its fact and the values of its two branches. `combine` may not fold again. */
  fold<Value>(
    cases: Cases,
    never: Value,
    always: Value,
    combine: (fact: number, withFact: Value, without: Value) => Value,
  ): Value {
    const values = [never, always];
    const nodes = this.nodesUnder(cases);
    const places = this.places.items;
    for (const node of nodes) {
      this.budget.spend();
      const [withFact, without] = [values[places[this.word(node, WITH)]], values[places[this.word(node, WITHOUT)]]];
      places[node] = values.push(combine(this.word(node, FACT), withFact, without)) - 1;
    }
    return values[places[cases]];
  }

  /** Oldest first, which puts each after its branches. */
  private nodesUnder(cases: Cases): Int32Array {
    this.places.reserve(this.size);
    const places = this.places.items;
    const found = new IntList();
    const visit = (node: Cases): void => {
      if (node <= ALWAYS || places[node] === PENDING) return;
      places[node] = PENDING;
      found.push(node);
    };
    places[ALWAYS] = ALWAYS;
    visit(cases);
    for (let i = 0; i < found.length; i++) {
      visit(this.word(found.items[i], WITH));
      visit(this.word(found.items[i], WITHOUT));
    }
    return found.view().sort();
  }

  private join(fact: number, a: Cases, b: Cases, depth: number): Cases {
    if (a === PENDING || b === PENDING) return PENDING;
    if (a === NEVER || a === b || b === ALWAYS) return b;
    if (fact === NO_FACT && (a === ALWAYS || b === NEVER)) return a;
    const top = this.first(this.word(a, FACT), this.word(b, FACT));
    if (fact !== top && this.first(fact, top) === fact) return this.node(fact, a, b);
    const call = this.intern(this.calls, fact, a, b);
    if (call === this.results.length) this.results.push(PENDING);
    if (this.results.items[call] !== PENDING) return this.results.items[call];
    if (depth === MAX_DEPTH) {
      this.postponed.push([fact, a, b]);
      return PENDING;
    }
    this.budget.spend();
    const [aWith, aWithout] = this.split(a, top);
    const [bWith, bWithout] = this.split(b, top);
    const isOwn = fact === top;
    const rest = isOwn ? this.join(NO_FACT, aWith, aWithout, depth + 1) : aWith;
    const withTop = this.join(isOwn ? NO_FACT : fact, rest, bWith, depth + 1);
    if (withTop === PENDING) return PENDING;
    const without = isOwn ? bWithout : this.join(fact, aWithout, bWithout, depth + 1);
    if (without === PENDING) return PENDING;
    return (this.results.items[call] = this.node(top, withTop, without));
  }

  private split(cases: Cases, top: number): [Cases, Cases] {
    return this.word(cases, FACT) === top ? [this.word(cases, WITH), this.word(cases, WITHOUT)] : [NEVER, cases];
  }

  private first(a: number, b: number): number {
    return b === NO_FACT || (a !== NO_FACT && this.order.isBefore(a, b)) ? a : b;
  }

  private node(fact: number, withFact: Cases, without: Cases): Cases {
    if (withFact === NEVER || withFact === without || without === ALWAYS) return without;
    return this.intern(this.nodes, fact, withFact, without);
  }

  private intern(table: WordTable, fact: number, a: Cases, b: Cases): number {
    const { key } = this;
    key[FACT] = fact;
    key[WITH] = a;
    key[WITHOUT] = b;
    return table.intern(key, WIDTH);
  }

  private word(node: Cases, index: number): number {
    return this.nodes.words[node * WIDTH + index];
  }
}
