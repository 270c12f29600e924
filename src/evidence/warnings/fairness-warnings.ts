/** Warnings of proofs that owe more to the `fair` lines than to the program. */
import { isPlain, isQuery } from '../../language/program/conditions.js';
import type { Condition, Property, Task } from '../../language/program/ir.js';
import { meaningOf } from '../../language/program/walk.js';
import { warningAt, type Warning } from '../../language/syntax/diagnostic.js';
import { atomsOf, forEachSubformula, type Temporal } from '../../language/syntax/temporal.js';
import { Checker, type Decision, type Question } from '../../logic/temporal/checker.js';
import type { Model } from '../../models/abstraction/model.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached, range } from '../../support/collections.js';
import type { Kripke } from '../../support/kripke.js';
import { counted } from '../../support/wording.js';
import type { Proof } from './premises.js';

const MAX_UNKNOWNS = 7;

/** `decide` may replay a run to confirm it. */
export function fairnessWarnings(
  proofs: readonly Proof[],
  task: Task,
  decide: (model: Model, question: Question) => Decision,
  budget: Budget,
): Warning[] {
  if (task.fairness.every(({ isScheduling }) => isScheduling)) return [];
  return proofs.flatMap(({ property, model }) => {
    const { name, span } = property;
    if (!span || !isUniversal(property.formula)) return [];
    if (followsFromFairness(property, task, budget)) {
      return [
        warningAt(
          span,
          'implied-by-fairness',
          `'${name}' follows from the 'fair' lines alone, so it says nothing of the program`,
        ),
      ];
    }
    const { verdict, path } = decide(model, { ...property, isBuiltIn: true });
    if (verdict !== 'fails' || !path || path.loopStart !== undefined) return [];
    const steps = counted(path.states.length - 1, 'step');
    const message = `'${name}' holds only because 'fair' leaves out a run that breaks it after ${steps} and cannot go on fairly; check it without the 'fair' lines to see that run`;
    return [warningAt(span, 'unfair-violation', message)];
  });
}

/** Whether it speaks of all runs, so that one run can break it. */
function isUniversal(formula: Temporal): boolean {
  let isAll = true;
  forEachSubformula(
    formula,
    (node, isNegated) => (isAll &&= node.kind === 'atom' || node.quantifier !== (isNegated ? 'A' : 'E')),
  );
  return isAll;
}

/** Whether it holds, but only under fairness, of a system that may make its state formulas true or false at will. */
function followsFromFairness({ logic, formula }: Property, { atoms, fairness }: Task, budget: Budget): boolean {
  const unknownsOf = (atom: number): string[] => {
    const found: string[] = [];
    truthOf(atoms[atom].condition, (unknown) => found.push(unknown) > 0);
    return found;
  };
  const own = new Set(atomsOf(formula).flatMap(unknownsOf));
  const partsOf = ({ atom, premise = atom }: Task['fairness'][number]): string[] => [atom, premise].flatMap(unknownsOf);
  const related = fairness.filter(
    (constraint) => !constraint.isScheduling && partsOf(constraint).some((unknown) => own.has(unknown)),
  );
  const unknowns = [...new Set([...own, ...related.flatMap(partsOf)])];
  if (related.length === 0 || unknowns.length > MAX_UNKNOWNS) return false;

  // State 0 is there to choose the first of the others, each of which is one way to set the unknowns.
  const size = 2 ** unknowns.length + 1;
  const labellings = new Map<number, BitSet>();
  const statesOf = (atom: number): BitSet =>
    cached(labellings, atom, () =>
      BitSet.of(
        range(size).filter((state) =>
          truthOf(atoms[atom].condition, (unknown) => ((state >> unknowns.indexOf(unknown)) & 1) === 1),
        ),
      ),
    );
  const kripke: Kripke = {
    size,
    explored: size,
    firstEdge: Int32Array.from(range(size + 1), (state) => state * (size - 1)),
    targets: Int32Array.from(range(size * (size - 1)), (edge) => 1 + (edge % (size - 1))),
    uncertainEdges: new BitSet(),
    atoms: atoms.map((_, atom) => ({ sure: statesOf(atom), refuted: statesOf(atom).complement(size) })),
  };
  const checker = new Checker(kripke, related, budget);
  const next: Temporal = { kind: 'X', quantifier: logic === 'ctl' ? 'A' : undefined, operands: [formula] };
  const holds = (isBuiltIn: boolean): boolean =>
    checker.decide({ logic, formula: next, isBuiltIn }).verdict === 'holds';
  return holds(false) && !holds(true);
}

/** A state formula as a Boolean one. A part about data is one unknown, since a state need not decide its comparisons. */
function truthOf(condition: Condition, valueOf: (unknown: string) => boolean): boolean {
  if (condition.kind === 'must') return truthOf(condition.operand, valueOf);
  if (condition.kind === 'comparison' && condition.isDecided && !condition.equal) {
    return !truthOf({ ...condition, equal: true }, valueOf);
  }
  if (isQuery(condition) || !isPlain(condition)) return valueOf(meaningOf(condition));
  if (condition.kind === 'not') return !truthOf(condition.operand, valueOf);
  if (!('operands' in condition)) return valueOf(meaningOf(condition));
  const truths = condition.operands.map((operand) => truthOf(operand, valueOf));
  return {
    and: !truths.includes(false),
    or: truths.includes(true),
    implies: !truths[0] || truths[1],
    iff: truths[0] === truths[1],
  }[condition.kind];
}
