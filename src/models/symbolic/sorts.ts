import {
  casesOf,
  nodesIn,
  numberIn,
  type Applied,
  type Formula,
  type PlainTerm,
  type Term,
  type TermSymbol,
  type Value,
} from '../../logic/smt/nodes.js';
import { cached } from '../../support/collections.js';
import { UnionFind } from '../../support/union-find.js';
import type { Signature } from './signature.js';
import type { MemberSet, Store } from './system.js';

/** Values of different sorts never meet. Nothing but the choice of instances, axioms and samples depends on them. */
export class Sort {
  /** Those that the program names. */
  readonly values = new Set<Value>();
  readonly sets: MemberSet[] = [];
  isOrdered = false;
  hasArithmetic = false;
  hasFresh = false;
  /** Whether some key or bound variable of this sort is not a known value. Only then does a lemma quantify over it. */
  isQuantified = false;
}

export class Sorts {
  private readonly groups = new UnionFind<TermSymbol>();
  private readonly sorts = new Map<TermSymbol, Sort>();
  /** Of the variables that are made later. */
  private readonly given = new Map<TermSymbol, Sort>();

  constructor(
    private readonly signature: Signature,
    formulas: readonly Formula[],
    stores: readonly Store[],
  ) {
    const notes: [TermSymbol, (sort: Sort) => void][] = [];
    const meet = (terms: readonly PlainTerm[], note?: (sort: Sort) => void): void => {
      const places = terms.flatMap((term) => placeOf(term) ?? []);
      if (places.length === 0) return;
      const place = places.reduce((a, b) => this.groups.join(a, b));
      for (const term of terms) {
        if (term.kind === 'value') notes.push([place, (sort): unknown => sort.values.add(term)]);
      }
      if (note) notes.push([place, note]);
    };
    for (const [symbol, content] of stores.flatMap((store) => [...store])) {
      meet([signature.terms.applied(symbol, signature.formalsOf(symbol)), ...casesOf(content)]);
    }
    const formals = new Set<Term>([...signature.roles.keys()].flatMap((symbol) => signature.formalsOf(symbol)));
    for (const node of nodesIn([...formulas, ...stores.flatMap((store) => [...store.values()])])) {
      if ('variable' in node) meet([node.variable], (sort) => (sort.isQuantified = true));
      else if ('left' in node) {
        const isOpenKey = node.right.kind !== 'value' && (formals.has(node.left) || formals.has(node.right));
        meet([node.left, node.right], (sort) => {
          sort.isOrdered ||= node.kind === 'less';
          sort.isQuantified ||= isOpenKey;
        });
      } else if (node.kind !== 'applied' || node.symbol === signature.terms.integer) continue;
      else if (node.symbol.kind === 'operator') meet(node.args, (sort) => (sort.isOrdered = sort.hasArithmetic = true));
      else {
        const own = signature.formalsOf(node.symbol);
        if (node.symbol.isCommutative) meet(own);
        node.args.forEach((arg, i) => {
          const isOpenKey = node.symbol.kind !== 'function' && arg.kind !== 'value' && !formals.has(arg);
          meet([own[i], arg], (sort) => (sort.isQuantified ||= isOpenKey));
        });
      }
    }
    for (const [place, note] of notes) note(this.ofSymbol(place));
    for (const set of signature.sets.values()) this.ofKey(set.predicate, 0).sets.push(set);
    for (const sort of this.sorts.values()) sort.isOrdered ||= this.needsBounds(sort);
  }

  ofSymbol(symbol: TermSymbol): Sort {
    return this.given.get(symbol) ?? cached(this.sorts, this.groups.find(symbol), () => new Sort());
  }

  ofKey(symbol: TermSymbol, place: number): Sort {
    return this.ofSymbol(this.signature.formalsOf(symbol)[place].symbol);
  }

  /** Nothing for a value, which may be of several. */
  of(term: Term): Sort | undefined {
    const place =
      term.kind === 'cases'
        ? casesOf(term)
            .map(placeOf)
            .find((each) => each)
        : placeOf(term);
    return place && this.ofSymbol(place);
  }

  newVariable(name: string, sort: Sort): Applied {
    const variable = this.signature.terms.variable(name);
    this.assign(variable.symbol, sort);
    return variable;
  }

  assign(symbol: TermSymbol, sort: Sort): void {
    this.given.set(symbol, sort);
  }

  /** Members are mere names, unless they meet the members of another set, a size, or a number that may be one of them. */
  private needsBounds(sort: Sort): boolean {
    const { sets, values } = sort;
    if (sets.length !== 1) return sets.length > 1;
    const low = numberIn(sets[0].low) ?? -Infinity;
    return (
      [...values].some((value) => (numberIn(value) ?? -Infinity) >= low && typeof value.value === 'number') ||
      [...this.signature.sizes.values()].some(({ term }) => this.ofSymbol(term.symbol) === sort)
    );
  }
}

/** An operator has the sort of its operands. */
function placeOf(term: PlainTerm): TermSymbol | undefined {
  if (term.kind === 'value') return undefined;
  return term.symbol.kind === 'operator' ? (term.args.map(placeOf).find((place) => place) ?? term.symbol) : term.symbol;
}
