/** The steps behind a model's edges. A model stores none of this: it is found again by running the step. */
import type { Coin, Script } from '../../logic/euf/answers.js';
import { Recorder, type TestResult } from '../../logic/euf/recorder.js';
import type { Path } from '../../support/kripke.js';
import { NO_THREAD, sameRow } from './rows.js';
import type { StateSpace } from './state-space.js';
import type { Stepper } from './stepper.js';

/** One way through one step. Its `answers` mean the same at every precision, so it can be replayed at another. */
export interface Move extends Required<Script> {
  /** NO_THREAD where a state without a step repeats. */
  readonly thread: number;
  readonly tests: readonly TestResult[];
}

export interface Edge extends Move {
  readonly target: number;
  readonly certain: boolean;
}

/** A run of the program as it is written. In a lasso, the last move leads to where the one at `loopStart` begins. */
export interface Run {
  readonly moves: readonly Move[];
  readonly loopStart?: number;
}

const REPEAT: Move = { thread: NO_THREAD, answers: [], keyAnswers: [], tests: [] };

/** Notes the moves of each run of a stepper: one, unless it runs ahead. */
class MoveRecorder extends Recorder {
  private earlier: Move[] = [];
  private ahead: number | undefined;

  override started(): void {
    super.started();
    this.earlier = [];
    this.ahead = undefined;
  }

  ranAhead(thread: number, first: number): void {
    this.earlier.push(this.latest(first));
    super.started();
    this.ahead = thread;
  }

  moves(first: number): Move[] {
    return first === NO_THREAD ? [REPEAT] : [...this.earlier, this.latest(first)];
  }

  private latest(first: number): Move {
    const { answers, keyAnswers, tests } = this;
    return { thread: this.ahead ?? first, answers, keyAnswers, tests };
  }
}

function recording<Result>({ machine }: Stepper, work: (recorder: MoveRecorder) => Result): Result {
  const { observer } = machine;
  try {
    return work((machine.observer = new MoveRecorder()));
  } finally {
    machine.observer = observer;
  }
}

function edgeOf({ thread, answers, keyAnswers, tests }: Move, target: number, certain: boolean): Edge {
  return { thread, answers, keyAnswers, tests, target, certain };
}

/** In a space without reductions. */
export function movesFrom(space: StateSpace, state: number): Edge[] {
  const edges: Edge[] = [];
  recording(space.stepper, (recorder) =>
    space.forEachStep(state, {
      step: (target, certain, thread) => edges.push(edgeOf(recorder.moves(thread)[0], target, certain)),
    }),
  );
  return edges;
}

/** The ways from a state that agree with a move's thread and answers, and with its `keyAnswers` if it has them. */
export function movesLike(space: StateSpace, state: number, move: Script & Pick<Move, 'thread'>): Edge[] {
  if (move.thread === NO_THREAD) return [edgeOf(REPEAT, state, true)];
  return guidedMoves(space, state, move.thread, move);
}

export function guidedMoves(space: StateSpace, state: number, mover: number, guide: Script | Coin): Edge[] {
  const edges: Edge[] = [];
  const stepper = space.focus(state);
  recording(stepper, (recorder) => {
    const step = (next: Int32Array, certain: boolean, thread: number): void => {
      edges.push(edgeOf(recorder.moves(thread)[0], space.intern(next, state), certain));
    };
    stepper.forEachWay(mover, { step }, guide);
  });
  return edges;
}

/** The moves along a path, certain ones where there is a choice. Only a symmetry can make that fail. */
export function runAlong(space: StateSpace, { states, loopStart }: Path): Run | undefined {
  const { stepper, reductions } = space;
  const reduced = { rows: states.map((state) => space.rowOf(state)), loopStart };
  const path = reductions.symmetry ? reductions.symmetry.unfold(reduced) : reduced;
  if (path === undefined) return undefined;
  const { rows } = path;
  const targets = [...rows.slice(1), ...(path.loopStart === undefined ? [] : [rows[path.loopStart]])];
  stepper.represent = undefined;
  try {
    const steps = targets.map((target, i) => movesBetween(stepper, rows[i], target));
    if (!steps.every((moves) => moves !== undefined)) return undefined;
    return {
      moves: steps.flat(),
      loopStart: path.loopStart === undefined ? undefined : steps.slice(0, path.loopStart).flat().length,
    };
  } finally {
    stepper.represent = reductions.symmetry?.represent;
  }
}

function movesBetween(stepper: Stepper, source: Int32Array, target: Int32Array): Move[] | undefined {
  let best: { moves: Move[]; certain: boolean } | undefined;
  recording(stepper, (recorder) =>
    stepper.focus(source).forEachStep({
      step: (next, certain, thread) => {
        const isBetter = best === undefined || (certain && !best.certain);
        if (isBetter && sameRow(next, target)) best = { moves: recorder.moves(thread), certain };
      },
    }),
  );
  return best?.moves;
}

/** The states that `moves` lead through in a space of their precision; nothing if that space contradicts them. */
export function replay(
  space: StateSpace,
  moves: readonly (Script & Pick<Move, 'thread'>)[],
  start = 0,
): number[] | undefined {
  const states = [start];
  for (const move of moves) {
    const edge = movesLike(space, states[states.length - 1], move).at(0);
    if (edge === undefined) return undefined;
    states.push(edge.target);
  }
  return states;
}
