import { branchOf, Describer, factsAt, statusOf } from '../abstraction/describe.js';
import type { Model } from '../abstraction/model.js';
import { movesAlong, replay, type Move } from '../abstraction/moves.js';
import { NO_THREAD, StateSpace } from '../abstraction/state-space.js';
import { NO } from '../euf/feasibility.js';
import { holdAll } from '../program/holding.js';
import type { Budget } from '../support/budget.js';
import { last, present } from '../support/collections.js';
import type { Path } from '../support/kripke.js';
import { concretize } from './concrete.js';
import type { Trace, TraceStep } from './results.js';

/** Facts about every variable are shown while steps times variables stay below this. */
const MAX_FULL_FACTS = 1_000_000;
const GHOSTS_FOR_FACTS = 4;

interface Ending {
  /** Atoms to make concretely false, where the last state does not entail them. */
  readonly atoms?: readonly number[];
  /** The thread whose statement the last step shows. */
  readonly thread?: number;
}

/** A path of certain edges, in the program's terms. */
export function traceOf(model: Model, path: Path, ending: Ending, budget: Budget): Trace {
  const { program, space } = model;
  const { states } = path;
  const allMoves = movesAlong(space, path);
  const moves = allMoves.filter((move) => move.thread !== NO_THREAD);
  const isFinite = moves.length < states.length;
  const facts = factsAlong(model, states, isFinite ? moves : undefined, budget);
  const describer = new Describer(program);

  const steps = states.map((state, i): TraceStep => {
    budget.spend(16);
    const move = moves.at(i);
    const thread = move?.thread ?? ending.thread;
    const positions = space.hasFailed(state) ? [] : describer.positionsOf(space, state);
    const position = thread === undefined ? positions.at(0) : describer.position(space.locationOf(state, thread));
    const branch = move && branchOf(move);
    return {
      line: position?.line ?? null,
      statement: position?.statement ?? null,
      ...(position?.process !== undefined && { process: position.process }),
      ...(branch !== undefined && { branch }),
      facts: facts[i],
      status: statusOf(model, state),
      ...(program.threads.length > 1 && { positions }),
    };
  });
  const loopStart = path.loopStart ?? null;
  if (!isFinite) return { steps, loopStart };
  const refuted = (ending.atoms ?? []).filter((atom) => model.truthOf(atom, last(states)) === NO);
  const conditions = refuted.map((atom) => model.atoms[atom].condition);
  const concrete = concretize(model, states.slice(0, moves.length + 1), moves, conditions, budget);
  const repeats = states.slice(moves.length + 1).map(() => ({ choices: [], assigned: {} }));
  return { steps, loopStart, concrete: { ...concrete, steps: [...concrete.steps, ...repeats] } };
}

/**
 * A finite run is made again with every variable held, since a reader wants the facts that the model had no use for.
 * A lasso keeps the model's facts: those hold in every round.
 */
function factsAlong(
  model: Model,
  states: readonly number[],
  moves: readonly Move[] | undefined,
  budget: Budget,
): string[][] {
  const { program, space } = model;
  if (!moves || states.length * program.variables.length > MAX_FULL_FACTS) {
    return states.map((state) => factsAt(space, state));
  }
  const ghosts = Math.max(space.precision.ghosts, GHOSTS_FOR_FACTS);
  const fuller = new StateSpace(program, { holding: holdAll(program), ghosts }, budget);
  const along = present(replay(fuller, moves));
  return states.map((_, i) => factsAt(fuller, along[Math.min(i, moves.length)]));
}
