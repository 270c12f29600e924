import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import type { Congruence } from './congruence.js';
import { Differences, type Difference } from './differences.js';
import { numberIn, offsetOf, type Applied, type Formula, type Literal, type PlainTerm, type Value } from './nodes.js';
import { TRUTH } from './sat.js';
import type { Terms } from './terms.js';

/** What arithmetic needs of the solver. */
export interface Atoms {
  literalOf(formula: Formula): number;
  isTrue(literal: number): boolean;
  addAxiom(axiom: Formula): void;
}

/**
 * Order and operators, as the language has them: exact on integers, and otherwise a dense order and unknown functions
 * with `x - c < x < x + c`. It is not complete, so a model may be spurious, but a contradiction is always real.
 */
export class Arithmetic {
  private readonly orderings: { atom: Literal; literal: number }[] = [];
  private readonly equations: { atom: Literal; literal: number }[] = [];
  private readonly operations: Applied[] = [];
  private readonly integers = new Map<PlainTerm, number>();
  private readonly values: Value[] = [];
  private readonly split = new Set<Formula>();

  constructor(
    private readonly terms: Terms,
    private readonly atoms: Atoms,
    private readonly congruence: Congruence,
    private readonly budget: Budget,
  ) {}

  addAtom(atom: Literal, literal: number): void {
    if (atom.kind === 'equal') return void this.equations.push({ atom, literal });
    this.orderings.push({ atom, literal });
    for (const side of [atom.left, atom.right]) this.watchInteger(side);
  }

  addTerm(term: PlainTerm): void {
    const { terms, atoms } = this;
    if (term.kind === 'value') this.values.push(term);
    else if (term.symbol === terms.integer) this.watchInteger(term.args[0]);
    else if (term.symbol.kind === 'operator') {
      this.operations.push(term);
      for (const each of [term, ...term.args]) this.watchInteger(each);
      const divisor = '/%'.includes(term.symbol.name) ? (numberIn(term.args[1]) ?? 0) : undefined;
      const bounds =
        term.symbol.name === '%' && (divisor ?? 0) > 0
          ? [terms.atMost(terms.value(0), term), terms.less(term, term.args[1])]
          : [];
      const areIntegers = terms.and(...term.args.map((arg) => terms.isInteger(arg)));
      if (divisor !== 0) atoms.addAxiom(terms.implies(areIntegers, terms.and(terms.isInteger(term), ...bounds)));
    }
    // Congruence can then tell of any term with a value whether it is an integer.
    for (const value of this.integers.size > 0 ? this.values.splice(0) : []) {
      const claim = terms.holds(terms.integer, [value]);
      atoms.addAxiom(typeof value.value === 'number' ? claim : terms.not(claim));
    }
  }

  /** What the assignment in hand says of the order. */
  differences(): Differences {
    const { atoms } = this;
    const asIntegers = (...sides: PlainTerm[]): number[] | undefined => {
      const literals = sides.map((side) => present(this.integers.get(side)));
      return literals.every((literal) => atoms.isTrue(literal)) ? literals : undefined;
    };
    const ofOrder = this.orderings.flatMap(({ atom: { left, right }, literal }): Difference[] => {
      if (atoms.isTrue(literal ^ 1)) return [{ upper: right, lower: left, weight: 0, because: [literal ^ 1] }];
      if (!atoms.isTrue(literal)) return [];
      const whole = asIntegers(left, right);
      return [
        { upper: left, lower: right, weight: whole ? -1 : 0, isStrict: !whole, because: [literal, ...(whole ?? [])] },
      ];
    });
    const ofOffsets = this.operations.flatMap((term): Difference[] => {
      const { base, offset = 0 } = offsetOf(term) ?? {};
      const because = base && asIntegers(base);
      if (because) {
        return [
          { upper: term, lower: base, weight: offset, because },
          { upper: base, lower: term, weight: -offset, because },
        ];
      }
      if (!base || present(numberIn(term.args[1])) <= 0) return [];
      return [
        {
          ...(offset > 0 ? { upper: base, lower: term } : { upper: term, lower: base }),
          weight: 0,
          isStrict: true,
          because: [],
        },
      ];
    });
    return new Differences([...ofOrder, ...ofOffsets], this.congruence, this.budget);
  }

  /** Axioms that the assignment in hand does not take into account. Its order has no contradiction. */
  missingAxioms(differences: Differences): Formula[] {
    const { terms, atoms, congruence } = this;
    const results = this.operations.flatMap((term) => {
      const values = term.args.flatMap((arg) => congruence.valueOf(arg) ?? []);
      const result = values.length === term.args.length ? terms.apply(term.symbol, values) : term;
      if (result.kind !== 'value' || congruence.valueOf(term) === result) return [];
      return [
        terms.implies(terms.and(...term.args.map((arg, i) => terms.equal(arg, values[i]))), terms.equal(term, result)),
      ];
    });
    const isPinned = (upper: PlainTerm, lower: PlainTerm): boolean => {
      const bound = differences.boundOn(upper, lower);
      return bound?.weight === 0 && bound.strictness === 0;
    };
    const ties = [...this.equations, ...this.orderings].flatMap(({ atom: { left, right }, literal }) => {
      const isOrdered = (side: PlainTerm): boolean => differences.has(side) || numberIn(side) !== undefined;
      if (!atoms.isTrue(literal ^ 1) || !isOrdered(left) || !isOrdered(right)) return [];
      if (congruence.rootOf(left) === congruence.rootOf(right) || !(isPinned(left, right) || isPinned(right, left))) {
        return [];
      }
      return [terms.or(terms.less(left, right), terms.less(right, left), terms.equal(left, right))];
    });
    return [...results, ...ties].filter((axiom) => this.split.size < this.split.add(axiom).size);
  }

  private watchInteger(term: PlainTerm): void {
    if (this.integers.has(term)) return;
    this.integers.set(term, TRUTH ^ 1);
    this.integers.set(term, this.atoms.literalOf(this.terms.isInteger(term)));
  }
}
