import { holdAll } from '../../language/analysis/holding.js';
import type { Condition, Location, Program } from '../../language/program/ir.js';
import { forEachEvaluated } from '../../language/program/walk.js';
import { NO } from '../../logic/euf/feasibility.js';
import { branchOf, Describer, factsAt, statusOf, type Position } from '../../models/abstraction/describe.js';
import { answersOfInit } from '../../models/abstraction/init.js';
import { replay, type Edge, type Move, type Run } from '../../models/abstraction/moves.js';
import { NO_THREAD } from '../../models/abstraction/rows.js';
import { StateFormulas } from '../../models/abstraction/state-formulas.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import { agreeingWith, realised, wholePrecision } from '../../models/abstraction/whole-runs.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { last } from '../../support/collections.js';
import type { Trace, TraceStep } from '../results.js';
import { narrate } from './narration.js';
import { refute } from './refutation.js';

/** Facts about every variable are shown while steps times variables stay below this. */
const MAX_FULL_FACTS = 1_000_000;
const GHOSTS_FOR_FACTS = 4;
const MAX_ROUNDS = 32;

export interface Ending {
  /** The state formulas of a property that fails. The values make those false that the last state does not entail. */
  readonly atoms?: readonly { readonly condition: Condition; readonly isClaimed: boolean }[];
  /** The thread whose statement the last step shows. */
  readonly thread?: number;
  /** A space that has the run, and what it must keep true or false of its states to remain evidence. */
  readonly guide?: { readonly space: StateSpace; readonly conditions: readonly Condition[] };
}

/** A real run, in the program's terms. It was found at `precision`. */
export function traceOf(program: Program, precision: Precision, run: Run, ending: Ending, budget: Budget): Trace {
  const { atoms = [] } = ending;
  const moves = run.moves.filter((move) => move.thread !== NO_THREAD);
  const isFinite = run.loopStart === undefined || moves.length <= run.loopStart;
  const space = new StateSpace(program, wholePrecision(precision, moves.length), budget);
  const formulas = new StateFormulas(space);
  const evaluators = atoms.map(({ condition }) => formulas.compile(condition));
  const refutedIn = (state: number): typeof atoms =>
    isFinite ? atoms.filter((_, i) => evaluators[i](state) === NO) : [];
  const claims = atoms.filter(({ isClaimed }) => isClaimed);
  const agrees = ending.guide && agreeingWith(ending.guide.space, space, moves, ending.guide.conditions);
  const breaksClaim = (state: number): boolean =>
    !isFinite || claims.length === 0 || refutedIn(state).some(({ isClaimed }) => isClaimed);
  const edges = realised(
    space,
    moves,
    (state, count) => !program.hasMaps || (agrees?.(state, count) ?? (count < moves.length || breaksClaim(state))),
  );
  if (edges === undefined) {
    throw new LimitError('size', 'no values were found for a run; the model suggests that it fails');
  }
  const reached = [0, ...edges.map(({ target }) => target)];
  const count = run.moves.length + (run.loopStart === undefined ? 1 : 0);
  const states = Array.from({ length: count }, (_, i) => reached[Math.min(i, edges.length)]);
  const refuted = refutedIn(last(reached));
  const refutation = refute(
    space,
    last(reached),
    refuted.map(({ condition }) => condition),
  );
  const bodies = edges.map(({ thread }, i) => program.locations[space.locationOf(reached[i], thread)]);
  const told = narrate(
    program,
    {
      init: answersOfInit(program, budget),
      edges,
      bodies,
      refutation,
      watched: atoms.map(({ condition }) => condition),
      claimed: refuted.map(({ isClaimed }) => isClaimed),
    },
    budget,
  );

  const facts = isFinite ? factsOfRun(space, edges, budget) : factsOfLasso(program, precision, run, budget);
  const describer = new Describer(program);
  const steps = states.map((state, i): TraceStep => {
    budget.spend(16);
    const move = edges.at(i);
    const thread = move?.thread ?? ending.thread;
    const positions = space.hasFailed(state) ? [] : describer.positionsOf(space, state);
    const position: Position | undefined =
      thread === undefined ? positions.at(0) : describer.position(space.locationOf(state, thread));
    const branch = move && branchOf(move);
    return {
      line: position?.line ?? null,
      statement: position?.statement ?? null,
      ...(position?.process !== undefined && { process: position.process }),
      ...(branch !== undefined && { branch }),
      facts: facts.at(Math.min(i, edges.length)) ?? [],
      status: move ? 'running' : statusOf(formulas, state),
      ...(program.threads.length > 1 && { positions }),
      labels: position?.labels ?? [],
      ...told.steps.at(i),
    };
  });
  const repeats = states.slice(edges.length + 1).map(() => ({ choices: [], assigned: {} }));
  const concrete = { ...told.concrete, steps: [...told.concrete.steps, ...repeats] };
  const loopsOnFresh = !isFinite && bodies.slice(run.loopStart).some(hasFresh);
  return {
    steps,
    loopStart: run.loopStart ?? null,
    ...(loopsOnFresh && { loopsOnFresh }),
    ...(isFinite && { concrete }),
    ...told.whole,
  };
}

function hasFresh({ body }: Location): boolean {
  let isFound = false;
  forEachEvaluated(body, ({ kind }) => (isFound ||= kind === 'fresh'));
  return isFound;
}

/** A finite run is made again with every variable held, since a reader wants the facts that the model had no use for. */
function factsOfRun(whole: StateSpace, edges: readonly Edge[], budget: Budget): string[][] {
  const { program, precision } = whole;
  const isShort = edges.length * program.variables.length <= MAX_FULL_FACTS;
  const holding = isShort ? holdAll(program) : precision.holding;
  const space = new StateSpace(program, { ...precision, holding, ghosts: isShort ? GHOSTS_FOR_FACTS : 0 }, budget);
  return (replay(space, edges) ?? []).map((state) => factsAt(space, state));
}

/** A lasso has the facts that the model keeps in every round. */
function factsOfLasso(
  program: Program,
  precision: Precision,
  { moves, loopStart = 0 }: Run,
  budget: Budget,
): string[][] {
  const space = new StateSpace(program, precision, budget);
  const loop: readonly Move[] = moves.slice(loopStart);
  let states = replay(space, moves);
  const facts = (states ?? []).map((state) => factsAt(space, state));
  const starts = new Set([states?.[loopStart]]);
  while (states && !starts.has(last(states)) && starts.size < MAX_ROUNDS) {
    starts.add(last(states));
    states = replay(space, loop, last(states));
    states?.forEach(
      (state, i) =>
        (facts[loopStart + i] = facts[loopStart + i].filter((fact) => factsAt(space, state).includes(fact))),
    );
  }
  return states && starts.has(last(states)) ? facts : facts.slice(0, loopStart);
}
