import type { Action, Condition } from '../../language/program/ir.js';
import { run, test } from './interpreter.js';
import type { SymbolicMachine } from './symbolic-machine.js';

/** Three values, with undetermined between false and true: `and` is the minimum, and `or` the maximum. */
export type Truth = 0 | 1 | 2;
export const NO: Truth = 0;
export const UNDETERMINED: Truth = 1;
export const YES: Truth = 2;

export function opposite(truth: Truth): Truth {
  return (YES - truth) as Truth;
}

/** One state's data, ready to have code run on it. */
export interface Situation {
  readonly machine: SymbolicMachine;
  /** Whether the state lies past an inexact step: what it knows is true, but it may know too little. */
  readonly doubted: boolean;
  /** Puts the state's data into the machine. */
  restore(): void;
}

/** Whether the run that just ended is possible for every path condition that the state stands for. */
export function isCertain({ machine, doubted }: Situation): boolean {
  return !(machine.guessed && (doubted || machine.data.isInexact));
}

/**
 * Whether `condition` can come out as `wanted`. `onCandidate` is called at the end of each run that has that outcome;
 * the search stops at the first certain one. `setUp` runs before the condition does.
 */
export function canBe(
  wanted: boolean,
  condition: Condition,
  situation: Situation,
  onCandidate?: () => void,
  setUp?: readonly Action[],
): Truth {
  const { machine } = situation;
  let seenWanted = false;
  let seenOther = false;
  machine.begin(undefined, setUp?.length ? undefined : condition);
  do {
    situation.restore();
    if (setUp) run(setUp, machine);
    const result = test(condition, machine);
    if (!machine.feasible) continue;
    if (result !== wanted) {
      seenOther = true;
      continue;
    }
    onCandidate?.();
    if (isCertain(situation)) return YES;
    seenWanted = true;
    // In a doubted state, every run of a condition with two outcomes guesses.
  } while (!(seenWanted && seenOther && situation.doubted) && machine.next());
  // Some outcome is real, so if all agree it does not matter which.
  return !seenWanted ? NO : seenOther ? UNDETERMINED : YES;
}
