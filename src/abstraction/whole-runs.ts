/** Follows a run of some model again, forgetting nothing. */
import type { Memory } from '../euf/theory.js';
import { last } from '../support/collections.js';
import { movesLike, type Edge, type Move } from './moves.js';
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

/**
 * The same moves in a space that keeps every write. A model may never have compared a key with those writes, so this
 * searches for answers. It prefers a run whose last state `isWanted`, and gives nothing if it finds none at all.
 */
export function realised(
  space: StateSpace,
  moves: readonly Move[],
  isWanted: (state: number) => boolean = () => true,
): Edge[] | undefined {
  if (moves.length === 0) return [];
  const hitsOf = ({ keyAnswers }: Move): number => keyAnswers.filter((answer) => answer).length;
  const candidates = (state: number, { thread, answers, ...rest }: Move): Edge[] => {
    const distance = (edge: Edge): number => Math.abs(hitsOf(edge) - hitsOf({ thread, answers, ...rest }));
    // The best comes last, to be taken first.
    return movesLike(space, state, { thread, answers }).sort(
      (a, b) => distance(b) - distance(a) || hitsOf(b) - hitsOf(a),
    );
  };
  const taken: Edge[] = [];
  const untried = [candidates(0, moves[0])];
  let fallback: Edge[] | undefined;
  for (let tries = moves.length + MAX_TRIES; tries > 0 && untried.length > 0; tries--) {
    const edge = last(untried).pop();
    taken.length = untried.length - 1;
    if (edge === undefined) untried.pop();
    else if (taken.push(edge) < moves.length) untried.push(candidates(edge.target, moves[taken.length]));
    else if (isWanted(edge.target)) return taken;
    else fallback ??= [...taken];
  }
  return fallback;
}
