/** Finds out what was forgotten that an undecided property needed. */
import type { Forgotten } from '../../evidence/results.js';
import { reachedFrom } from '../../language/analysis/loops.js';
import type { Program } from '../../language/program/ir.js';
import { printTerm } from '../../language/program/print.js';
import { targetsOf } from '../../language/program/walk.js';
import { lineOf } from '../../language/syntax/source.js';
import { ClassNames } from '../../logic/euf/class-names.js';
import { isLost, stampOf } from '../../logic/euf/congruence-graph.js';
import { UNDETERMINED } from '../../logic/euf/feasibility.js';
import type { Observer } from '../../logic/euf/observer.js';
import type { Entry } from '../../logic/euf/theory.js';
import { Describer } from '../../models/abstraction/describe.js';
import type { Model } from '../../models/abstraction/model.js';
import { movesLike, runAlong, type Move, type Run } from '../../models/abstraction/moves.js';
import { NO_THREAD } from '../../models/abstraction/rows.js';
import { StateFormulas } from '../../models/abstraction/state-formulas.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached, present } from '../../support/collections.js';
import type { Path } from '../../support/kripke.js';
import { clipped } from '../../support/wording.js';

export function describeForgotten({ term, forgottenAt, neededAt, kind }: Forgotten): string {
  const [what, user] = [clipped(term, 200), neededAt === null ? 'a state formula' : `line ${neededAt}`];
  if (kind === 'write') {
    return `a write to ${what} was forgotten at line ${forgottenAt}, and ${user} may read that cell`;
  }
  if (kind === 'counter') {
    return `the counter ${what} at line ${forgottenAt} keeps growing, and the order of its values alone is not enough`;
  }
  if (kind === 'arithmetic') {
    return `${what} at line ${forgottenAt} is arithmetic on values that are not known to be numbers`;
  }
  return `${what} was forgotten at line ${forgottenAt}, and ${user} needs it${kind === 'loop' ? ' in a later loop' : ''}`;
}

/** The one to tell the user of. Where a loop repeats another, nothing else will help. */
export function chiefLoss(losses: readonly Forgotten[]): Forgotten | undefined {
  return losses.find(({ kind }) => kind === 'loop') ?? losses.at(0);
}

interface Loss extends Pick<Forgotten, 'term' | 'kind'> {
  /** The number of the step that lost it, from 1, if that is not the one that needs it. */
  readonly stamp?: number;
}

/** The first loss of each kind on a suspect's run if that has any, and otherwise on the run to the nearest loss of all. */
export function findLosses(
  model: Model,
  atoms: readonly number[],
  suspects: readonly Path[],
  budget: Budget,
): Forgotten[] {
  if (model.hasLostNothing) return [];
  const isTroubled = (state: number): boolean =>
    model.space.isDoubted(state) ||
    (state < model.explored && atoms.some((atom) => model.truthOf(atom, state) === UNDETERMINED));
  let path = suspects.find(({ states }) => states.some(isTroubled));
  for (let state = 0; !path && state < model.space.size; state++) {
    if (isTroubled(state)) path = model.space.pathTo(state);
  }
  const run = path && runAlong(model.space, path);
  const firsts = new Map<Forgotten['kind'], Forgotten>();
  for (const loss of run ? lossesAlong(run, model, atoms, budget) : []) cached(firsts, loss.kind, () => loss);
  return [...firsts.values()];
}

/** Makes the run again, this time marking what is forgotten with the number of the step. */
function* lossesAlong(
  run: Run,
  model: Model,
  atoms: readonly number[],
  budget: Budget,
): Generator<Forgotten, void, void> {
  const { program } = model;
  const space = new StateSpace(program, { ...model.space.precision, keepsLosses: true }, budget);
  const listener = new Listener(space);
  const states = [0];
  /** Of each step, from 1. */
  const locations = [-1];
  const lineAt = (location: number): number =>
    lineOf(present(location < 0 ? program.init?.span : program.locations[location].span));
  const placed = ({ stamp = locations.length - 1, ...loss }: Loss, needing?: number): Forgotten => {
    const [from, positions] = [
      locations[stamp],
      new Describer(program).positionsOf(space, states[Math.max(0, stamp - 1)]),
    ];
    const isRepeat = !loss.kind && needing !== undefined && from >= 0 && areLoopsInSequence(program, from, needing);
    return {
      ...loss,
      ...(isRepeat && { kind: 'loop' }),
      forgottenAt: from < 0 && !program.init ? 1 : lineAt(from),
      neededAt: needing === undefined ? null : lineAt(needing),
      ...(program.threads.length > 1 && { positions }),
    };
  };
  for (const move of run.moves) {
    const state = states[states.length - 1];
    if (move.thread === NO_THREAD) break;
    space.stepper.remember(space.precision, locations.length);
    const edge =
      movesLike(space, state, move).at(0) ??
      movesLike(space, state, { thread: move.thread, answers: move.answers }).at(0);
    if (!edge) break;
    locations.push(space.locationOf(state, move.thread));
    const loss = space.isDoubted(edge.target) ? listener.during(() => follow(space, state, edge)) : undefined;
    if (loss) yield placed(loss, locations.at(-1));
    states.push(edge.target);
  }
  const formulas = new StateFormulas(space);
  const ofGuard = (state: number): Forgotten[] => {
    const loss = listener.during(() => space.isStuck(state));
    return loss ? [placed(loss, space.locationOf(state, listener.thread))] : [];
  };
  for (const state of states.toReversed()) {
    const open = atoms
      .map((atom) => model.atoms[atom].condition)
      .filter((condition) => new StateFormulas(space).compile(condition)(state) === UNDETERMINED);
    if (open.length > 0 && space.isStuck(state) === UNDETERMINED) yield* ofGuard(state);
    const loss = listener.during(() => open.forEach((condition) => formulas.compile(condition)(state)));
    if (loss) return yield placed(loss);
  }
  yield* ofGuard(states[states.length - 1]);
}

/** Whether each location is in a loop, and the second loop begins only after the first has ended. */
function areLoopsInSequence({ locations }: Program, first: number, second: number): boolean {
  const all = BitSet.upTo(locations.length);
  const [afterFirst, afterSecond] = [first, second].map(
    (start) => new Set(targetsOf(locations[start].body).flatMap((next) => reachedFrom(next, all, locations))),
  );
  return afterFirst.has(first) && afterFirst.has(second) && afterSecond.has(second) && !afterSecond.has(first);
}

function follow(space: StateSpace, state: number, move: Move): void {
  space.focus(state).forEachWay(move.thread, { step: () => undefined }, move);
}

class Listener implements Observer {
  /** The one whose step needed the loss. */
  thread = NO_THREAD;
  private loss: Loss | undefined;
  /** A merge renames arguments before it meets a LOST entry, so those are named beforehand. */
  private terms = new Map<Entry, string>();

  constructor(private readonly space: StateSpace) {}

  /** The first loss that `work` runs into. */
  during(work: () => void): Loss | undefined {
    this.forgetLoss();
    this.space.machine.observer = this;
    work();
    this.space.machine.observer = undefined;
    return this.loss;
  }

  readonly comparing: Observer['comparing'] = () => {
    const { data, program } = this.space;
    const names = new ClassNames(data.graph, program);
    this.terms = new Map(
      data.graph.entries.filter(isLost).map((entry) => [entry, printTerm(names.application(entry), program)]),
    );
  };

  readonly needed: Observer['needed'] = (lost, term) => {
    this.note({
      term: term ? printTerm(term, this.space.program) : (this.terms.get(lost) ?? 'a value'),
      stamp: stampOf(lost),
    });
  };

  readonly missedWrite: Observer['missedWrite'] = (map, stamp) => {
    this.note({ term: present(this.space.program.variables[map]).name, kind: 'write', stamp });
  };

  readonly leftOpen: Observer['leftOpen'] = (term, cause) => {
    if (cause !== 'operand') {
      this.note({ term: printTerm(term, this.space.program), kind: cause === 'growth' ? 'counter' : 'arithmetic' });
    }
  };

  private forgetLoss(): void {
    this.loss = undefined;
  }

  private note(loss: Loss): void {
    if (this.loss) return;
    this.loss = loss;
    this.thread = this.space.stepper.stepping;
  }
}
