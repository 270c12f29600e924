/** Finds data of a state that make a formula false. */
import { anyOf } from '../../language/program/conditions.js';
import type { Condition } from '../../language/program/ir.js';
import type { Script } from '../../logic/euf/answers.js';
import { isCertain, NO } from '../../logic/euf/feasibility.js';
import { Recorder } from '../../logic/euf/recorder.js';
import { StateFormulas } from '../../models/abstraction/state-formulas.js';
import type { StateSpace } from '../../models/abstraction/state-space.js';

/** A formula, and answers to its questions that make it false and that the state certainly allows. */
export interface Refutation {
  readonly formula: Condition;
  readonly script: Required<Script>;
  /** For each formula that was to be refuted, its conjuncts that are false. The first is part of `formula`. */
  readonly conjuncts: readonly (readonly Condition[])[];
}

/** Makes as many of `refuted` false together as it can. The state entails none of them. */
export function refute(space: StateSpace, state: number, refuted: readonly Condition[]): Refutation | undefined {
  const formulas = new StateFormulas(space);
  const falseConjuncts = (formula: Condition): Condition[] => {
    const parts = formula.kind === 'and' ? formula.operands.filter((part) => formulas.compile(part)(state) === NO) : [];
    return parts.length > 0 ? parts.flatMap(falseConjuncts) : [formula];
  };
  const conjuncts = refuted.map((formula) => falseConjuncts(withoutMust(formula)));
  const firsts = conjuncts.map(([first]) => first);
  let found: Refutation | undefined;
  const recorder = new Recorder();
  for (const formula of refuted.length === 0 ? [] : [anyOf(firsts), ...firsts, ...refuted]) {
    space.machine.observer = recorder;
    formulas.canBeFalse(formula, state, () => {
      if (isCertain(space.stepper)) {
        found = { formula, conjuncts, script: { answers: recorder.answers, keyAnswers: recorder.keyAnswers } };
      }
    });
    space.machine.observer = undefined;
    if (found) break;
  }
  return found;
}

/** With `must(p)` read as `p` wherever that weakens the formula, so that the values show why `p` is not entailed. */
function withoutMust(formula: Condition): Condition {
  if (formula.kind === 'must') return withoutMust(formula.operand);
  if (formula.kind === 'and' || formula.kind === 'or') {
    return { ...formula, operands: formula.operands.map(withoutMust) };
  }
  if (formula.kind !== 'implies') return formula;
  return { ...formula, operands: [formula.operands[0], withoutMust(formula.operands[1])] };
}
