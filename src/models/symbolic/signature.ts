import type { ResolvedProgram } from '../../language/resolution/resolve.js';
import type * as Ast from '../../language/syntax/ast.js';
import {
  numberIn,
  type Applied,
  type Formula,
  type Node,
  type PlainTerm,
  type Term,
  type TermSymbol,
  type Value,
} from '../../logic/smt/nodes.js';
import type { Terms } from '../../logic/smt/terms.js';
import { cached, groupBy, range } from '../../support/collections.js';
import type { MemberSet, Obstacle, Role, Size, Store } from './system.js';

/** The symbols that stand for the names of one program. */
export class Signature {
  readonly roles = new Map<TermSymbol, Role>();
  readonly sets = new Map<TermSymbol, MemberSet>();
  readonly sizes = new Map<string, Size>();
  readonly constants = new Map<string, Value>();
  /** What the formulas say only in part, so that they have runs which the program lacks. */
  readonly approximations: Obstacle[] = [];
  readonly functionNames = new Set<string>();
  private readonly symbols = new Map<string, TermSymbol>();
  private readonly membersOf = new Map<string | undefined, Applied[]>();
  private readonly formals = new Map<TermSymbol, Applied[]>();

  constructor(
    readonly program: ResolvedProgram,
    readonly terms: Terms,
  ) {
    const names = program.items.flatMap((item, declaration) =>
      item.kind === 'distinct' ? item.names.map(({ text }) => ({ text, declaration })) : [],
    );
    for (const [text, uses] of groupBy(names, (each) => each.text)) {
      this.constants.set(
        text,
        terms.value(
          text,
          uses.map(({ declaration }) => declaration),
        ),
      );
    }
  }

  /** A counter or local of a thread. Those of a family have the same formal parameters, so one step can set them for all. */
  ofThread(name: string, arity: number, role: Role & { kind: 'counter' | 'local' }): TermSymbol {
    const symbol = this.state(name, arity, role);
    this.formals.set(
      symbol,
      cached(this.membersOf, role.family, () => [...this.formalsOf(symbol)]),
    );
    return symbol;
  }

  /** A variable or a map. */
  shared({ text }: Ast.Name): TermSymbol {
    const arity = this.program.roles.maps.get(text)?.arity ?? 0;
    return cached(this.symbols, text, () => this.state(text, arity, { kind: 'shared' }));
  }

  functionNamed({ text }: Ast.Name, arity: number): TermSymbol {
    this.functionNames.add(text);
    const isCommutative = arity === 2 && this.program.roles.commutative.has(text);
    return cached(this.symbols, `${text}(${arity}`, () => this.terms.symbol(text, 'function', arity, isCommutative));
  }

  state(name: string, arity: number, role: Role): TermSymbol {
    const symbol = this.terms.symbol(name, 'state', arity);
    this.roles.set(symbol, role);
    return symbol;
  }

  size(name: string, bounds: Omit<Size, 'term'>): Applied {
    return cached(this.sizes, name, () => ({
      ...bounds,
      term: this.terms.applied(this.terms.symbol(name, 'function'), []),
    })).term;
  }

  set(low: PlainTerm, high: PlainTerm, text: string): MemberSet {
    const predicate = cached(this.symbols, `${low.id}..${high.id}`, () => this.terms.symbol(text, 'predicate', 1));
    return cached(this.sets, predicate, () => ({ predicate, low, high, text }));
  }

  isBetween(term: Term, low: Term, high: Term): Formula {
    const { terms } = this;
    return terms.and(terms.isInteger(term), terms.atMost(low, term), terms.atMost(term, high));
  }

  isInhabited(low: Term, high: Term): Formula {
    const least = [...this.sizes.values()].find(({ term }) => term === high)?.least;
    return least !== undefined && least >= (numberIn(low) ?? Infinity) ? this.terms.true : this.terms.atMost(low, high);
  }

  /** The variables that stand for its arguments in a store. */
  formalsOf(symbol: TermSymbol): readonly Applied[] {
    return cached(this.formals, symbol, () => range(symbol.arity).map((i) => this.terms.variable(`key${i}`)));
  }

  /** What a store has for a symbol, over its formal parameters. */
  contentOf(store: Store, symbol: TermSymbol): Term {
    return store.get(symbol) ?? this.terms.applied(symbol, this.formalsOf(symbol));
  }

  read(store: Store, symbol: TermSymbol, keys: readonly Term[]): Term {
    const content = store.get(symbol);
    if (!content) return this.terms.apply(symbol, keys);
    return keys.length === 0 ? content : this.terms.substitute(content, this.formalsOf(symbol), keys);
  }

  /** What a formula or term says of the state after these updates, in terms of the state before. */
  after<Whole extends Node>(updates: Store, node: Whole): Whole extends Term ? Term : Formula {
    return this.terms.rewrite(node, (symbol, keys) =>
      updates.has(symbol) ? this.read(updates, symbol, keys) : undefined,
    );
  }
}
