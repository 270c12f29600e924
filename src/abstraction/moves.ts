/** The steps behind a model's edges. A model stores none of this: it is found again by running the step. */
import { Recorder, type TestResult } from '../euf/recorder.js';
import { present } from '../support/collections.js';
import type { Path } from '../support/kripke.js';
import { NO_THREAD, type StateSpace } from './state-space.js';

/** One way through one step. It means the same at every precision, so it can be replayed at another. */
export interface Move {
  /** NO_THREAD where a state without a step repeats. */
  readonly thread: number;
  readonly answers: readonly boolean[];
  readonly tests: readonly TestResult[];
  readonly target: number;
  readonly certain: boolean;
}

export function movesFrom(space: StateSpace, state: number): Move[] {
  const moves: Move[] = [];
  const recorder = (space.machine.observer = new Recorder());
  space.forEachStep(state, {
    step: (target, certain, thread) => {
      const { answers, tests } = thread === NO_THREAD ? { answers: [], tests: [] } : recorder;
      moves.push({ thread, answers, tests, target, certain });
    },
  });
  space.machine.observer = undefined;
  return moves;
}

/** A move for each edge of the path, a certain one where there is a choice. A lasso's last move closes it. */
export function movesAlong(space: StateSpace, { states, loopStart }: Path): Move[] {
  const targets = [...states.slice(1), ...(loopStart === undefined ? [] : [states[loopStart]])];
  return targets.map((target, i) => {
    const moves = movesFrom(space, states[i]).filter((move) => move.target === target);
    return present(moves.find((move) => move.certain) ?? moves.at(0));
  });
}

/** The states that `moves` lead through in another space, from `start` on; nothing if that space contradicts them. */
export function replay(space: StateSpace, moves: readonly Move[], start = 0): number[] | undefined {
  const states = [start];
  for (const { thread, answers } of moves) {
    const state = states[states.length - 1];
    const next = thread === NO_THREAD ? state : space.follow(state, thread, answers);
    if (next === undefined) return undefined;
    states.push(next);
  }
  return states;
}
