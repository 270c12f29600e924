/** Which reductions are sound for which question. */
import { TRUE } from '../../language/program/conditions.js';
import type { Atom, Property, Task } from '../../language/program/ir.js';
import { atomsOf, forEachSubformula, invariantOf } from '../../language/syntax/temporal.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget, Limits } from '../../support/budget.js';
import { groupBy } from '../../support/collections.js';
import type { Reducer } from '../abstraction/state-space.js';
import { Covering } from './covering.js';
import { SymmetryFinder, type Group } from './find-symmetry.js';
import { invisibleSteps, runningAhead } from './invisible-steps.js';
import { Representatives } from './symmetry.js';

export type Reduction = 'covering' | 'invisible steps' | 'symmetry';
type Question = Pick<Property, 'formula' | 'isBuiltIn'>;

/** What the program and the questions allow. */
interface Allowed {
  readonly groups: readonly Group[];
  readonly invisible: BitSet;
}

/** One way to explore less. */
export interface Method extends Allowed {
  /** The questions are invariants that fairness has no say in, so the model needs no edges. */
  readonly isForInvariants: boolean;
  readonly covers?: 'generalising' | 'plain';
  readonly reductions: readonly Reduction[];
  readonly reducer: Reducer;
}

export const UNREDUCED: Method = {
  groups: [],
  invisible: new BitSet(),
  isForInvariants: false,
  reductions: [],
  reducer: () => ({}),
};

/** A model for some of a task's questions. */
export interface Plan<Asked> extends Method {
  readonly questions: readonly Asked[];
  /** With `true` in place of each atom that these questions do not need. */
  readonly task: Task;
}

export type Planner = <Asked extends Question>(
  questions: readonly Asked[],
  task: Task,
  budget: Budget,
) => Plan<Asked>[];

export const NO_PLANS: Planner = () => [];

export interface SearchOptions extends Limits {
  /** Whether covering, invisible steps and symmetry may be used. Default true. */
  readonly reduce?: boolean;
}

export function plannerFor({ reduce = true }: SearchOptions, invisibleIn = invisibleSteps): Planner {
  const reducing: Planner = (...asked) => plansFor(...asked, invisibleIn);
  return reduce ? reducing : NO_PLANS;
}

/** Under the scheduler's fairness alone every finite run goes on fairly, so it makes no difference to an invariant. */
export function plainInvariantOf({ formula, isBuiltIn }: Question, { fairness }: Task): number | undefined {
  return isBuiltIn || fairness.every(({ isScheduling }) => isScheduling) ? invariantOf(formula) : undefined;
}

/** Questions that allow the same reductions share a plan. */
export function plansFor<Asked extends Question>(
  questions: readonly Asked[],
  task: Task,
  budget: Budget,
  invisibleIn = invisibleSteps,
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
    const invisible = countsSteps(asked[0]) ? new BitSet() : invisibleIn(task.program, seen);
    const own = { ...task, atoms, fairness: isForInvariants ? [] : task.fairness };
    return methodsOf({ groups: finder.groupsFor(atoms), invisible }, isForInvariants, budget)
      .filter(({ reductions }) => reductions.length > 0)
      .map((method) => ({ ...method, questions: asked, task: own }));
  });
}

/** The last has no covering. Invariants also get one with each kind of it. */
export function methodsOf({ groups, invisible }: Allowed, isForInvariants: boolean, budget: Budget): Method[] {
  const [runsAhead, isSymmetric] = [!invisible.isEmpty(), groups.length > 0];
  const kinds: Method['covers'][] = isForInvariants ? ['generalising', 'plain', undefined] : [undefined];
  return kinds.map((covers) => ({
    groups,
    invisible,
    isForInvariants,
    covers,
    reductions: [
      ...(covers ? ['covering' as const] : []),
      ...(runsAhead ? ['invisible steps' as const] : []),
      ...(isSymmetric ? ['symmetry' as const] : []),
    ],
    reducer: (stepper) => ({
      runAhead: runsAhead ? runningAhead(stepper, invisible) : undefined,
      symmetry: isSymmetric ? new Representatives(stepper, groups, budget) : undefined,
      frontier: covers && new Covering(stepper, budget, covers === 'generalising'),
    }),
  }));
}

function countsSteps({ formula }: Question): boolean {
  let hasNext = false;
  forEachSubformula(formula, ({ kind }) => (hasNext ||= kind === 'X'));
  return hasNext;
}
