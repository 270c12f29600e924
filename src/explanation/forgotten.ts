/** Finds out what was forgotten that an undecided property needed. */
import type { Model } from '../abstraction/model.js';
import { movesLike, runAlong, type Move } from '../abstraction/moves.js';
import { NO_THREAD } from '../abstraction/rows.js';
import { StateFormulas } from '../abstraction/state-formulas.js';
import { StateSpace } from '../abstraction/state-space.js';
import { isLost, stampOf, type Entry } from '../euf/congruence-graph.js';
import { ClassNames } from '../euf/class-names.js';
import { UNDETERMINED } from '../euf/feasibility.js';
import type { Observer } from '../euf/symbolic-machine.js';
import { printTerm } from '../program/print.js';
import type { Budget } from '../support/budget.js';
import { present } from '../support/collections.js';
import type { Path } from '../support/kripke.js';
import { clipped } from '../support/wording.js';
import { lineOf } from '../syntax/source.js';
import type { Forgotten } from './results.js';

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
  return `${what} was forgotten at line ${forgottenAt}, and ${user} needs it`;
}

interface Loss extends Pick<Forgotten, 'term' | 'kind'> {
  /** The number of the step that lost it, from 1, if that is not the one that needs it. */
  readonly stamp?: number;
}

/** The first loss on a suspect's run if there is one, and otherwise the nearest loss of all. */
export function findForgotten(
  model: Model,
  atoms: readonly number[],
  suspects: readonly Path[],
  budget: Budget,
): Forgotten | undefined {
  if (model.hasLostNothing) return undefined;
  const { program } = model;
  const isTroubled = (state: number): boolean =>
    model.space.isDoubted(state) ||
    (state < model.explored && atoms.some((atom) => model.truthOf(atom, state) === UNDETERMINED));
  let path = suspects.find(({ states }) => states.some(isTroubled));
  for (let state = 0; !path && state < model.space.size; state++) {
    if (isTroubled(state)) path = model.space.pathTo(state);
  }
  const run = path && runAlong(model.space, path);
  if (!run) return undefined;

  // Run it again, this time marking what is forgotten with the number of the step.
  const space = new StateSpace(program, model.space.precision, budget);
  const lines = [program.init ? lineOf(program.init.span) : 1];
  const placed = ({ stamp, ...loss }: Loss, neededAt: number | null): Forgotten => ({
    ...loss,
    forgottenAt: lines[stamp ?? lines.length - 1],
    neededAt,
  });
  const listener = new Listener(space);
  const states = [0];
  for (const move of run.moves) {
    const state = states[states.length - 1];
    if (move.thread === NO_THREAD) break;
    space.stepper.remember(space.precision, lines.length);
    const edge =
      movesLike(space, state, move).at(0) ??
      movesLike(space, state, { thread: move.thread, answers: move.answers }).at(0);
    if (!edge) break;
    lines.push(space.lineOf(state, move.thread));
    const loss = space.isDoubted(edge.target) ? listener.during(() => follow(space, state, edge)) : undefined;
    if (loss) return placed(loss, lines[lines.length - 1]);
    states.push(edge.target);
  }
  const formulas = new StateFormulas(space);
  for (const state of states.toReversed()) {
    const open = atoms
      .map((atom) => model.atoms[atom].condition)
      .filter((condition) => new StateFormulas(space).compile(condition)(state) === UNDETERMINED);
    const guard =
      open.length > 0 && space.isStuck(state) === UNDETERMINED
        ? listener.during(() => space.isStuck(state))
        : undefined;
    if (guard) return placed(guard, space.lineOf(state, listener.thread));
    const loss = listener.during(() => open.forEach((condition) => formulas.compile(condition)(state)));
    if (loss) return placed(loss, null);
  }
  const loss = listener.during(() => space.isStuck(states[states.length - 1]));
  return loss && placed(loss, space.lineOf(states[states.length - 1], listener.thread));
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
