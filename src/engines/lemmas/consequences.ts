import {
  applicationsIn,
  freeVariablesIn,
  isVariable,
  numberIn,
  offsetOf,
  type Applied,
  type Formula,
  type Literal,
  type PlainTerm,
  type Value,
} from '../../logic/smt/nodes.js';
import type { Terms } from '../../logic/smt/terms.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { cached, combinations, groupBy, present } from '../../support/collections.js';
import type { Counterexample } from './prover.js';
import { formulaOf, type Restriction } from './restriction.js';
import { sizeOf, Spellings, type Subject } from './spellings.js';

/** Something that is true of a counterexample, and that a guess may keep. */
export interface Consequence {
  readonly formula: Formula;
  readonly variables: readonly Applied[];
  /** Of two guesses with as many conjuncts, the cheaper is likelier to be general. */
  readonly cost: number;
  readonly restriction?: Restriction;
  /** Whether it compares a member with an end of its set. That is mostly an accident of the counterexample. */
  readonly isAboutEnd: boolean;
}

const MAX_CONSEQUENCES = 120;

/** Literals of a formula that are true in its model, and make it true. */
export function implicantOf({ grounding, model }: Counterexample): Literal[] {
  const parts = new Set([grounding.formula]);
  for (const part of parts) {
    if (!('operands' in part)) continue;
    const options = part.operands.filter((operand) => model.isTrue(operand));
    const needed = part.kind === 'and' ? part.operands : [options.find((option) => parts.has(option)) ?? options[0]];
    for (const operand of needed) parts.add(operand);
  }
  return [...parts].filter((part) => 'left' in part);
}

/** The shallow literals that follow from a counterexample, with each function's entry under each name of its arguments. */
export class Consequences {
  readonly subjects: readonly Subject[];
  private readonly found = new Map<Formula, Consequence>();
  private readonly spellings: Spellings;
  private readonly terms: Terms;

  constructor(
    private readonly system: SymbolicSystem,
    private readonly counterexample: Counterexample,
  ) {
    this.terms = system.terms;
    const implicant = implicantOf(counterexample);
    const mentioned = applicationsIn(implicant);
    this.spellings = new Spellings(system, counterexample, new Set(mentioned));
    this.subjects = [...this.spellings.subjects.values()];
    this.addDisequalities(implicant.filter(({ kind, isPositive }) => kind === 'equal' && !isPositive));
    this.addEqualities(mentioned, implicant);
    this.addOrderings(mentioned);
  }

  /** The cheapest first. */
  get all(): Consequence[] {
    return [...this.found.values()].sort((a, b) => a.cost - b.cost).slice(0, MAX_CONSEQUENCES);
  }

  private addDisequalities(literals: readonly Literal[]): void {
    const { spellings, terms } = this;
    const excluded = new Map<Applied, Set<Value>>();
    for (const [left, right] of this.withArguments(literals)) {
      for (const [a, b] of combinations([spellings.ofValue(left), spellings.ofValue(right)])) {
        const [term, other] = a.kind === 'value' ? [b, a] : [a, b];
        if (term.kind === 'applied' && other.kind === 'value') cached(excluded, term, () => new Set()).add(other);
        else if (!isVariable(term) || !isVariable(other)) this.add(terms.differs(term, other), [term, other], 0);
      }
    }
    for (const [term, values] of excluded) this.restrict({ term, values: [...values], isAmong: false }, 0);
  }

  /** Where two results of one function differ, so do some of their arguments. */
  private withArguments(literals: readonly Literal[]): PlainTerm[][] {
    const { classes } = this.counterexample.model;
    const pairs = literals.map(({ left, right }) => [left, right]);
    const seen = new Set<string>();
    const resultsIn = (term: PlainTerm): Applied[] =>
      this.spellings
        .equalsOf(term)
        .filter((each): each is Applied => each.kind === 'applied' && each.symbol.kind === 'function');
    for (const pair of pairs) {
      for (const [a, b] of combinations(pair.map(resultsIn)).filter(
        ([first, second]) => first.symbol === second.symbol,
      )) {
        a.args.forEach((arg, i) => {
          const [one, other] = [arg, b.args[i]].map((each) => classes.rootOf(each).id);
          if (one !== other && seen.size < seen.add(`${one} ${other}`).size) pairs.push([arg, b.args[i]]);
        });
      }
    }
    return pairs;
  }

  private addEqualities(mentioned: readonly Applied[], implicant: readonly Literal[]): void {
    const { spellings, terms } = this;
    const { classes } = this.counterexample.model;
    const equate = (a: PlainTerm, b: PlainTerm): void => {
      for (const pair of combinations([spellings.ofTerm(a), spellings.ofTerm(b)])) {
        this.add(terms.equal(pair[0], pair[1]), pair, 0.2);
      }
    };
    for (const term of mentioned) {
      const value = classes.valueOf(term);
      const isCounter = this.system.sorts.of(term)?.hasArithmetic === true;
      for (const each of value && term.symbol !== terms.integer ? spellings.ofTerm(term) : []) {
        if (each.kind === 'applied') {
          this.restrict({ term: each, values: [present(value)], isAmong: true }, isCounter ? 0.6 : 0.1);
        }
      }
      for (const other of spellings.equalsOf(term)) if (other !== term && other.kind !== 'value') equate(term, other);
      // That something is another member than this one may be all that a second member has to say.
      for (const { variable, sort, memberships } of isVariable(term) ? [] : this.subjects) {
        if (
          memberships.length === 0 ||
          this.system.sorts.of(term) !== sort ||
          classes.rootOf(term) === classes.rootOf(variable)
        ) {
          continue;
        }
        if (!value && !spellings.subjectOf(term)) continue;
        for (const each of spellings.ofTerm(term)) this.add(terms.differs(each, variable), [each, variable], 0.1);
      }
    }
    for (const { kind, isPositive, left, right } of implicant) {
      if (kind === 'equal' && isPositive && right.kind !== 'value') equate(left, right);
    }
  }

  /** Between terms without an offset, so that `x == y + 1` gives `y < x`. */
  private addOrderings(mentioned: readonly Applied[]): void {
    const { spellings, terms, system } = this;
    const { order, classes } = this.counterexample.model;
    for (const [sort, own] of groupBy(mentioned, (term) => system.sorts.of(term))) {
      if (!sort?.isOrdered) continue;
      const named = own.filter((term) => !offsetOf(term)).flatMap((term) => spellings.equalsOf(term));
      const sides = [
        ...new Set([...named, ...[...sort.values].filter((value) => numberIn(value) !== undefined)]),
      ].filter((term) => !offsetOf(term));
      for (const [low, high] of combinations([sides, sides])) {
        const isSame = classes.rootOf(low) === classes.rootOf(high);
        const bound = isSame ? { weight: 0, strictness: 0 } : order.boundOn(low, high);
        if (!bound || bound.weight > 0) continue;
        const isStrict = bound.weight < 0 || bound.strictness > 0;
        for (const pair of combinations([spellings.ofTerm(low), spellings.ofTerm(high)])) {
          if (!(isVariable(pair[0]) && isVariable(pair[1]))) this.add(terms.atMost(pair[0], pair[1]), pair, 0.05);
          if (isStrict) this.add(terms.less(pair[0], pair[1]), pair, 0.1);
        }
      }
    }
  }

  private restrict(restriction: Restriction, surcharge: number): void {
    const { term } = restriction;
    // Whether a subject is a member is no conjunct to choose: it goes with the subject.
    if (term.symbol.kind === 'predicate' && isVariable(term.args[0])) return;
    this.add(formulaOf(restriction, this.terms), [term, restriction.values[0]], surcharge, restriction);
  }

  private add(formula: Formula, sides: readonly PlainTerm[], surcharge: number, restriction?: Restriction): void {
    if (formula === this.terms.true || formula === this.terms.false) return;
    const cost = surcharge + sides.reduce((sum, side) => sum + sizeOf(side), 0) / 4;
    const ends = sides.flatMap(
      (side) => this.system.sorts.of(side)?.sets.flatMap(({ low, high }) => [low, high]) ?? [],
    );
    const isAboutEnd = sides.some((side) => ends.includes(side));
    cached(this.found, formula, () => ({
      isAboutEnd,
      formula,
      variables: freeVariablesIn([formula]),
      cost,
      restriction,
    }));
  }
}
