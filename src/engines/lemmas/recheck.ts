import type { Formula } from '../../logic/smt/nodes.js';
import type { Safety, Step } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import type { Budget } from '../../support/budget.js';
import { Cubes, type Cube } from './cube.js';
import { withAllAtHand } from './grounding.js';
import { Prover } from './prover.js';

/**
 * Checks a proof once more, from the lemmas alone. It has solvers of its own, takes no step for granted, and knows
 * nothing of how the lemmas were found.
 */
export class Recheck {
  private readonly prover: Prover;
  /** Those that hold in every run. */
  private readonly confirmed = new Set<Cube>();

  constructor(
    private readonly system: SymbolicSystem,
    budget: Budget,
  ) {
    this.prover = new Prover(system, new Cubes(system), budget);
  }

  /** Whether the lemmas hold at the start, are kept by every step, and rule out every violation. */
  proves(lemmas: readonly Cube[], { violations }: Safety): boolean {
    const { prover, system } = this;
    const leadsInto = ({ guard, updates }: Step, { formula }: Cube): Formula =>
      system.terms.and(system.signature.after(updates, formula), guard);
    const isInductive = (lemma: Cube): boolean =>
      prover.rulesOut(leadsInto(system.start, lemma), []) &&
      system.steps.every(
        (step) =>
          system.signature.after(step.updates, lemma.formula) === lemma.formula ||
          prover.rulesOut(leadsInto(step, lemma), lemmas, lemma.variables),
      );
    if (!lemmas.every((lemma) => this.confirmed.has(lemma) || isInductive(lemma))) return false;
    for (const lemma of lemmas) this.confirmed.add(lemma);
    return violations.every((violation) => prover.rulesOut(withAllAtHand(violation, system), lemmas));
  }
}
