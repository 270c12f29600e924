import type { Budget } from '../../support/budget.js';
import { Arithmetic, type Atoms } from './arithmetic.js';
import { Congruence } from './congruence.js';
import type { Differences } from './differences.js';
import { junctsOf, type Applied, type Formula, type Literal, type PlainTerm } from './nodes.js';
import { Sat, TRUTH } from './sat.js';
import type { Terms } from './terms.js';

/** What a satisfying assignment says. It is valid until its solver is next used. */
export interface SmtModel {
  /** Of a part of the query. Only what the query needs is made true. */
  isTrue(formula: Formula): boolean;
  readonly classes: Pick<Congruence, 'rootOf' | 'valueOf' | 'classOf'>;
  readonly order: Pick<Differences, 'boundOn' | 'has'>;
}

/** Either the hypotheses that refute a query, or a model. */
export type Answer<Hypothesis> = { readonly core: readonly Hypothesis[] } | { readonly model: SmtModel };

/** Decides formulas without quantifiers, one after the other, under hypotheses that each query may choose among. */
export class Solver {
  private readonly sat: Sat;
  private readonly congruence: Congruence;
  private readonly arithmetic: Arithmetic;
  private readonly literals = new Map<Formula, number>();
  /** Those of the junctions of the last query. */
  private readonly passing = new Map<Formula, number>();
  private readonly newTerms: PlainTerm[] = [];

  /** `axiomsFor` gives what is known of a term beyond equality and arithmetic. */
  constructor(
    private readonly terms: Terms,
    private readonly axiomsFor: (term: Applied) => readonly Formula[],
    private readonly budget: Budget,
  ) {
    const sat = (this.sat = new Sat(budget));
    sat.theory = this.congruence = new Congruence(sat, (term) => this.newTerms.push(term));
    const atoms: Atoms = {
      literalOf: (formula) => this.literalOf(formula, this.literals),
      isTrue: (literal) => sat.isTrue(literal),
      addAxiom: (axiom) => this.add(TRUTH, axiom),
    };
    this.arithmetic = new Arithmetic(terms, atoms, this.congruence, budget);
  }

  /** The number of its terms. */
  get size(): number {
    return this.congruence.size;
  }

  addAxiom(axiom: Formula): void {
    this.sat.reset();
    this.add(TRUTH, axiom);
  }

  /** Returns the number by which a query can choose it. */
  addHypothesis(formulas: readonly Formula[]): number {
    this.sat.reset();
    const selector = this.sat.newLiteral();
    for (const formula of formulas) this.add(selector, formula);
    return selector;
  }

  check(query: Formula, hypotheses: readonly number[]): Answer<number> {
    const { sat, arithmetic, passing } = this;
    sat.reset();
    for (const literal of passing.values()) sat.retire(literal);
    passing.clear();
    const goal = this.literalOf(query, passing);
    for (;;) {
      this.addTerms();
      const core = sat.solve([...hypotheses, goal]);
      if (core) return { core: core.filter((literal) => literal !== goal) };
      const order = arithmetic.differences();
      const contradiction = order.contradiction();
      const axioms = contradiction ? [] : arithmetic.missingAxioms(order);
      if (!contradiction && axioms.length === 0) {
        return { model: { isTrue: (formula) => this.isTrue(formula), classes: this.congruence, order } };
      }
      sat.reset();
      if (contradiction) sat.forbid(contradiction);
      for (const axiom of axioms) this.add(TRUTH, axiom);
    }
  }

  private isTrue(formula: Formula): boolean {
    const literal = this.passing.get(formula) ?? this.literals.get(formula);
    return literal !== undefined && this.sat.isTrue(literal);
  }

  private add(trigger: number, formula: Formula): void {
    for (const conjunct of junctsOf('and', formula)) {
      this.sat.require(
        trigger,
        junctsOf('or', conjunct).map((option) => this.literalOf(option, this.literals)),
      );
    }
  }

  private addTerms(): void {
    for (let term = this.newTerms.pop(); term; term = this.newTerms.pop()) {
      this.arithmetic.addTerm(term);
      if (term.kind === 'applied') for (const axiom of this.axiomsFor(term)) this.add(TRUTH, axiom);
    }
  }

  /** A junction gets a literal that implies it, which is noted in `junctions`. */
  private literalOf(formula: Formula, junctions: Map<Formula, number>): number {
    const { sat, terms } = this;
    if (formula === terms.true || formula === terms.false) return formula === terms.true ? TRUTH : TRUTH ^ 1;
    const known = this.literals.get(formula) ?? junctions.get(formula);
    if (known !== undefined) return known;
    if ('variable' in formula) throw new Error('a quantifier has reached the solver');
    this.budget.spend(8);
    const literal = sat.newLiteral();
    if ('operands' in formula) {
      const operands = formula.operands.map((operand) => this.literalOf(operand, junctions));
      for (const options of formula.kind === 'or' ? [operands] : operands.map((each) => [each])) {
        sat.require(literal, options);
      }
      junctions.set(formula, literal);
      return literal;
    }
    const atom = (formula.isPositive ? formula : terms.not(formula)) as Literal;
    this.literals.set(atom, literal).set(terms.not(atom), literal ^ 1);
    if (atom.kind === 'equal') this.congruence.addEquation(literal, atom.left, atom.right);
    else for (const side of [atom.left, atom.right]) this.congruence.add(side);
    this.arithmetic.addAtom(atom, literal);
    return formula.isPositive ? literal : literal ^ 1;
  }
}
