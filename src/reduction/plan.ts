/** Which reductions are sound for which question. */
import type { Reducer } from '../abstraction/state-space.js';
import { TRUE } from '../program/conditions.js';
import type { Atom, Property, Task } from '../program/ir.js';
import type { BitSet } from '../support/bit-set.js';
import type { Budget } from '../support/budget.js';
import { groupBy } from '../support/collections.js';
import { atomsOf, forEachSubformula, invariantOf } from '../syntax/temporal.js';
import { Covering } from './covering.js';
import { SymmetryFinder, type Group } from './find-symmetry.js';
import { invisibleSteps, runningAhead } from './invisible-steps.js';
import { Representatives } from './symmetry.js';

export type Reduction = 'covering' | 'invisible steps' | 'symmetry';
type Question = Pick<Property, 'formula' | 'isBuiltIn'>;

export const COVERS = ['generalising', 'plain'] as const;
type Covers = (typeof COVERS)[number];

/** A model for some of a task's questions. */
export interface Plan<Asked> {
  readonly questions: readonly Asked[];
  /** With `true` in place of each atom that these questions do not need. */
  readonly task: Task;
  /** The questions are invariants that fairness has no say in, so the model needs no edges. */
  readonly isForInvariants: boolean;
  readonly covers?: Covers;
  readonly reductions: readonly Reduction[];
  readonly reducer: Reducer;
}

/** Under the scheduler's fairness alone every finite run goes on fairly, so it makes no difference to an invariant. */
export function plainInvariantOf({ formula, isBuiltIn }: Question, { fairness }: Task): number | undefined {
  return isBuiltIn || fairness.every(({ isScheduling }) => isScheduling) ? invariantOf(formula) : undefined;
}

/** Questions that allow the same reductions share a plan. One for invariants also comes with each kind of covering. */
export function plansFor<Asked extends Question>(
  questions: readonly Asked[],
  task: Task,
  budget: Budget,
): Plan<Asked>[] {
  const finder = new SymmetryFinder(task.program, budget);
  const isInvariant = (question: Question): boolean => plainInvariantOf(question, task) !== undefined;
  const atomsFor = (asked: readonly Question[]): Atom[] => {
    const fair = asked.every(isInvariant)
      ? []
      : task.fairness.flatMap(({ atom, premise }) => (premise === undefined ? [atom] : [atom, premise]));
    const needed = new Set([...asked.flatMap(({ formula }) => atomsOf(formula)), ...fair]);
    return task.atoms.map((atom, i) => (needed.has(i) ? atom : { text: atom.text, condition: TRUE }));
  };
  const kindOf = (question: Question): string =>
    JSON.stringify([
      isInvariant(question),
      countsSteps(question),
      finder.groupsFor(atomsFor([question])).map(({ members, classes }) => [members.sort, classes]),
    ]);
  return [...groupBy(questions, kindOf).values()].flatMap((asked) => {
    const atoms = atomsFor(asked);
    const isForInvariants = isInvariant(asked[0]);
    // A built-in property only asks whether an ending can be reached.
    const seen = atomsFor(asked.filter(({ isBuiltIn }) => !isBuiltIn));
    const invisible = countsSteps(asked[0]) ? undefined : invisibleSteps(task.program, seen);
    const parts = { groups: finder.groupsFor(atoms), invisible: invisible?.isEmpty() ? undefined : invisible };
    const plans = (isForInvariants ? [...COVERS, undefined] : [undefined]).map((covers) => ({
      questions: asked,
      task: { ...task, atoms, fairness: isForInvariants ? [] : task.fairness },
      isForInvariants,
      covers,
      ...reducerOf({ ...parts, covers }, budget),
    }));
    return plans.filter(({ reductions }) => reductions.length > 0);
  });
}

export function reducerOf(
  { groups = [], invisible, covers }: { groups?: readonly Group[]; invisible?: BitSet; covers?: Covers },
  budget: Budget,
): Pick<Plan<never>, 'reductions' | 'reducer'> {
  return {
    reductions: [
      ...(covers ? ['covering' as const] : []),
      ...(invisible ? ['invisible steps' as const] : []),
      ...(groups.length > 0 ? ['symmetry' as const] : []),
    ],
    reducer: (stepper) => ({
      runAhead: invisible && runningAhead(stepper, invisible),
      symmetry: groups.length > 0 ? new Representatives(stepper, groups, budget) : undefined,
      frontier: covers ? new Covering(stepper, budget, covers === 'generalising') : undefined,
    }),
  };
}

function countsSteps({ formula }: Question): boolean {
  let hasNext = false;
  forEachSubformula(formula, ({ kind }) => (hasNext ||= kind === 'X'));
  return hasNext;
}
