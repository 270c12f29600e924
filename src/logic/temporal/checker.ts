import type { Logic } from '../../language/syntax/ast.js';
import { invariantOf, type Temporal } from '../../language/syntax/temporal.js';
import { BitSet } from '../../support/bit-set.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { cached, last } from '../../support/collections.js';
import type { Kripke, Labelling, Path } from '../../support/kripke.js';
import { CtlChecker } from './ctl.js';
import { fairLasso, joinPaths, tightened } from './lasso.js';
import { hasRunSatisfying, runSatisfying } from './ltl.js';
import { normalForm, type Formula } from './normal-form.js';
import { Reading, type Constraint } from './reading.js';

export type Verdict = 'holds' | 'fails' | 'unknown';

export interface Question {
  readonly logic: Logic;
  readonly formula: Temporal;
  /** A built-in property ignores fairness. */
  readonly isBuiltIn: boolean;
}

export interface Decision {
  readonly verdict: Verdict;
  /** A counterexample or a witness, along certain edges. */
  readonly path?: Path;
  /** Runs that would be evidence, or shorter evidence, if they were real. */
  readonly suspects: readonly Path[];
  /** Whether a suspect stands in the way of any proof from this structure, however much more of it is explored. */
  readonly isUnprovable?: boolean;
}

/** Holds if some fair run starts in the initial state. Without one, no other verdict means anything. */
export const HAS_FAIR_RUN: Question = {
  logic: 'ctl',
  formula: { kind: 'G', quantifier: 'E', operands: [{ kind: 'and', operands: [] }] },
  isBuiltIn: false,
};

export const NO_FAIR_RUN =
  "no fair run starts in the initial state, so any verdict would be vacuous; check the 'fair' lines";

interface Readings {
  readonly sure: Reading;
  readonly possible: Reading;
  /** Absent where nothing that was explored is in doubt. */
  readonly suspected?: Reading;
}

/** Decides properties of a structure. A verdict other than `unknown` is true of every system that it can stand for. */
export class Checker {
  private readonly readings = new Map<boolean, Readings>();

  constructor(
    private readonly kripke: Kripke,
    private readonly fairness: readonly Constraint[],
    private readonly budget: Budget,
  ) {}

  decide(question: Question): Decision {
    try {
      return this.answer(question);
    } catch (error) {
      // Only formulas are walked recursively, and `<->` makes one deeper than the input that was let in.
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      throw new LimitError('size', 'the formula is nested too deeply; split the property');
    }
  }

  private answer({ logic, formula, isBuiltIn }: Question): Decision {
    const readings = cached(this.readings, isBuiltIn, () => this.read(isBuiltIn ? [] : this.fairness));
    // `AG p` means `G p`, and a forward search is the quickest way to a shortest counterexample.
    const isLinear = logic === 'ltl' || invariantOf(formula) !== undefined;
    const decision = isLinear
      ? this.decideLtl(normalForm(formula), readings)
      : decideCtl(normalForm(formula), readings);
    const { suspected } = readings;
    return {
      ...decision,
      path: decision.path && tightened(decision.path),
      suspects: suspected ? decision.suspects.map((suspect) => tightened(continuedFairly(suspect, suspected))) : [],
    };
  }

  private decideLtl(formula: Formula, { sure, possible, suspected }: Readings): Decision {
    const violation = formula.negation;
    const suspect = suspected && runSatisfying(violation, suspected);
    const isWhole = this.kripke.explored === this.kripke.size;
    if (suspected && !suspect && isWhole) return { verdict: 'holds', suspects: [] };
    const path = runSatisfying(violation, sure);
    const suspects = suspect && suspect.states.length < (path?.states.length ?? Infinity) ? [suspect] : [];
    if (path) return { verdict: 'fails', path, suspects };
    if (suspect) return { verdict: 'unknown', suspects, isUnprovable: true };
    return { verdict: isWhole || !hasRunSatisfying(violation, possible) ? 'holds' : 'unknown', suspects };
  }

  private read(fairness: readonly Constraint[]): Readings {
    const { kripke, budget } = this;
    const isBeyondDoubt = kripke.uncertainEdges.isEmpty() && areDetermined(kripke.atoms, kripke.explored);
    const sure = new Reading(kripke, 'sure', fairness, budget);
    return {
      sure,
      possible:
        isBeyondDoubt && kripke.explored === kripke.size ? sure : new Reading(kripke, 'possible', fairness, budget),
      suspected: isBeyondDoubt ? undefined : new Reading(kripke, 'suspected', fairness, budget),
    };
  }
}

function decideCtl(formula: Formula, { sure, possible, suspected }: Readings): Decision {
  const checker = new CtlChecker(sure, possible);
  const truth = [formula, formula.negation].find((claim) => checker.states(claim, sure).has(0));
  const path = truth && checker.evidence(truth, sure);
  const claims = path ? [] : truth ? [truth] : [formula, formula.negation];
  const suspects = claims.flatMap((claim) => (suspected && checker.evidence(claim, suspected)) ?? []);
  if (truth === undefined) return { verdict: 'unknown', suspects };
  // The initial state alone is worth showing as a counterexample, but not as a witness.
  const isTrivial =
    truth === formula && !formula.quantifier && path?.states.length === 1 && path.loopStart === undefined;
  return { verdict: truth === formula ? 'holds' : 'fails', path: isTrivial ? undefined : path, suspects };
}

/** Under fairness a finite run counts only if it can go on fairly, so a replay must follow it that far. */
function continuedFairly(path: Path, reading: Reading): Path {
  if (path.loopStart !== undefined || reading.isAlwaysFair) return path;
  const acceptance = reading.acceptance();
  const rest = fairLasso(reading, [last(path.states)], () => acceptance);
  return rest ? joinPaths(path.states, rest) : path;
}

/** Whether each atom is true or false in each of the first `count` states. */
function areDetermined(atoms: readonly Labelling[], count: number): boolean {
  const states = BitSet.upTo(count);
  return atoms.every(({ sure, refuted }) => states.isSubsetOf(sure.union(refuted)));
}
