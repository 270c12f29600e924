import { hasQuantifier, type Applied, type Formula } from '../../logic/smt/nodes.js';
import { Solver, type SmtModel } from '../../logic/smt/solver.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import type { Budget } from '../../support/budget.js';
import { cached, combinations, last, present } from '../../support/collections.js';
import type { Cube, Cubes } from './cube.js';
import { Grounding, withHintsAtHand } from './grounding.js';

/** A model of a query and of the lemmas, as far as the members and keys at hand go. It is valid until the next query. */
export interface Counterexample {
  readonly grounding: Grounding;
  readonly model: SmtModel;
}

/** The lemmas that rule a query out, or else a counterexample. */
export type Outcome = { readonly core: readonly Cube[] } | Counterexample;

/** A solver is begun anew once it has this many terms. */
const MAX_TERMS = 3000;

interface Context {
  readonly solver: Solver;
  readonly selectors: Map<Cube, number>;
  readonly lemmas: Map<number, Cube>;
}

/** Decides whether lemmas rule out a formula. Queries with as many values at hand share a solver, and its instances. */
export class Prover {
  private readonly contexts = new Map<string, Context>();
  private readonly quantified = new Map<Cube, boolean>();

  constructor(
    private readonly system: SymbolicSystem,
    private readonly cubes: Cubes,
    private readonly budget: Budget,
  ) {}

  check(query: Formula, lemmas: readonly Cube[], leading: readonly Applied[] = []): Outcome {
    const { system } = this;
    const { terms } = system;
    if (query === terms.false) return { core: [] };
    // A lemma that says that something exists needs new values for its instances, as a query does.
    const deep = lemmas.filter((lemma) => cached(this.quantified, lemma, () => hasQuantifier(lemma.formula)));
    const whole = terms.junction('and', [
      withHintsAtHand(query, lemmas, system),
      ...deep.map((lemma) => this.closureOf(lemma)),
    ]);
    const grounding = new Grounding(whole, leading, system, this.cubes);
    const context = this.contextFor(grounding);
    const flat = deep.length > 0 ? lemmas.filter((lemma) => !deep.includes(lemma)) : lemmas;
    const answer = context.solver.check(
      grounding.formula,
      flat.map((lemma) => this.selectorOf(lemma, context, grounding)),
    );
    if ('model' in answer) return { grounding, model: answer.model };
    return { core: [...deep, ...answer.core.map((selector) => present(context.lemmas.get(selector)))] };
  }

  rulesOut(query: Formula, lemmas: readonly Cube[], leading: readonly Applied[] = []): boolean {
    return 'core' in this.check(query, lemmas, leading);
  }

  /** Its variables are renamed, since the query may have the same ones free. */
  private closureOf({ variables, formula }: Cube): Formula {
    const { terms, sorts } = this.system;
    const own = variables.map(({ symbol }) => sorts.newVariable('bound', sorts.ofSymbol(symbol)));
    return terms.quantified('forall', own, terms.not(terms.substitute(formula, variables, own)));
  }

  private contextFor({ atHand }: Grounding): Context {
    const { terms, axioms, axiomsFor } = this.system;
    const key = [...atHand.values()]
      .map((variables) => last(variables).id)
      .sort()
      .join();
    if ((this.contexts.get(key)?.solver.size ?? 0) > MAX_TERMS) this.contexts.delete(key);
    return cached(this.contexts, key, () => {
      const solver = new Solver(terms, axiomsFor, this.budget);
      for (const axiom of axioms) solver.addAxiom(axiom);
      return { solver, selectors: new Map(), lemmas: new Map() };
    });
  }

  private selectorOf(lemma: Cube, { solver, selectors, lemmas }: Context, { atHand }: Grounding): number {
    return cached(selectors, lemma, () => {
      const { terms, sorts } = this.system;
      const tuples = combinations(lemma.variables.map(({ symbol }) => atHand.get(sorts.ofSymbol(symbol)) ?? []));
      const selector = solver.addHypothesis(
        tuples.map((tuple) => terms.not(terms.substitute(lemma.formula, lemma.variables, tuple))),
      );
      lemmas.set(selector, lemma);
      return selector;
    });
  }
}
