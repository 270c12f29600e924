/** Follows a run of some model again, forgetting nothing. */
import type { Condition } from '../../language/program/ir.js';
import { UNDETERMINED, type Truth } from '../../logic/euf/feasibility.js';
import type { Memory } from '../../logic/euf/theory.js';
import { last } from '../../support/collections.js';
import { movesLike, replay, type Edge, type Move } from './moves.js';
import { StateFormulas } from './state-formulas.js';
import type { StateSpace } from './state-space.js';
import type { Precision } from './stepper.js';

/** Keeping every value makes a replay quadratic, so a very long one keeps only the shallowest. That is still sound. */
const MAX_REPLAYED_VALUES = 2_000_000;
/** Beside one try for each move. */
const MAX_TRIES = 20_000;

export function wholePrecision(precision: Precision, steps: number): Precision {
  const memory: Memory = {
    ghosts: Math.max(precision.ghosts, Math.floor(MAX_REPLAYED_VALUES / (steps + 1))),
    writes: Infinity,
    numbers: Infinity,
  };
  return { ...precision, ...memory };
}

/** Whether a state will do as the one after so many moves. */
export type Requirement = (state: number, moves: number) => boolean;

/**
 * The same moves in a space that keeps every write. A model may never have compared a key with those writes, so this
 * searches for answers under which each state `fits`.
 */
export function realised(
  space: StateSpace,
  moves: readonly Move[],
  fits: Requirement = () => true,
): Edge[] | undefined {
  if (moves.length === 0) return [];
  const hitsOf = ({ keyAnswers }: Move): number => keyAnswers.filter((answer) => answer).length;
  const candidates = (state: number, move: Move): Edge[] => {
    const distance = (edge: Edge): number =>
      edge.keyAnswers.join() === move.keyAnswers.join() ? -1 : Math.abs(hitsOf(edge) - hitsOf(move));
    // The best comes last, to be taken first.
    return movesLike(space, state, { thread: move.thread, answers: move.answers }).sort(
      (a, b) => distance(b) - distance(a) || hitsOf(b) - hitsOf(a),
    );
  };
  const taken: Edge[] = [];
  const untried = [candidates(0, moves[0])];
  for (let tries = moves.length + MAX_TRIES; tries > 0 && untried.length > 0; tries--) {
    const edge = last(untried).pop();
    taken.length = untried.length - 1;
    if (edge === undefined) untried.pop();
    else if (!fits(edge.target, taken.push(edge))) continue;
    else if (taken.length === moves.length) return taken;
    else untried.push(candidates(edge.target, moves[taken.length]));
  }
  return undefined;
}

/** That a state agrees with the one that the moves reach in `guide`: on being stuck, and on these conditions. */
export function agreeingWith(
  guide: StateSpace,
  space: StateSpace,
  moves: readonly Move[],
  conditions: readonly Condition[],
): Requirement {
  const states = replay(guide, moves) ?? [];
  const [expected, found] = [guide, space].map((each) => {
    const formulas = new StateFormulas(each);
    return [
      (state: number): Truth => each.isStuck(state),
      ...conditions.map((condition) => formulas.compile(condition)),
    ];
  });
  return (state, count) =>
    count >= states.length ||
    expected.every((truthIn, i) => [UNDETERMINED, found[i](state)].includes(truthIn(states[count])));
}
