/** Finds out what was forgotten that an undecided property needed. */
import { emptyLabelling } from '../abstraction/labelling.js';
import type { Model } from '../abstraction/model.js';
import { movesAlong, replay } from '../abstraction/moves.js';
import { StateFormulas } from '../abstraction/state-formulas.js';
import { NO_THREAD, StateSpace } from '../abstraction/state-space.js';
import { isLost, stampOf, type Entry } from '../euf/congruence-graph.js';
import { ClassNames } from '../euf/facts.js';
import { UNDETERMINED } from '../euf/feasibility.js';
import { printTerm } from '../program/print.js';
import type { Budget } from '../support/budget.js';
import { last, present } from '../support/collections.js';
import type { Path } from '../support/kripke.js';
import { clipped } from '../support/wording.js';
import { lineOf } from '../syntax/source.js';
import { pathTo } from './paths.js';
import type { Forgotten } from './results.js';

export function describeForgotten({ term, forgottenAt, neededAt }: Forgotten): string {
  const need = neededAt === null ? 'a state formula needs it' : `line ${neededAt} needs it`;
  return `${clipped(term, 200)} was forgotten at line ${forgottenAt}, and ${need}`;
}

/** The first loss on a suspect's run if there is one, and otherwise the nearest loss of all. */
export function findForgotten(
  model: Model,
  atoms: readonly number[],
  suspects: readonly Path[],
  budget: Budget,
): Forgotten | undefined {
  if (model.hasLostNothing) return undefined;
  const isDoubted = (state: number): boolean => model.space.isDoubted(state);
  const openAtoms = (state: number): number[] =>
    state < model.explored ? atoms.filter((atom) => model.truthOf(atom, state) === UNDETERMINED) : [];
  const isTroubled = (state: number): boolean => isDoubted(state) || openAtoms(state).length > 0;
  const run = suspects.find(({ states }) => states.some(isTroubled))?.states ?? pathTo(model, isTroubled, budget);
  if (run === undefined) return undefined;
  const firstDoubted = run.findIndex(isDoubted);
  const states = run.slice(0, firstDoubted >= 0 ? firstDoubted : run.findLastIndex(isTroubled) + 1);
  const moves = movesAlong(model.space, { states });

  // Run it again, this time marking each LOST result with the number of the step that lost it.
  const space = new StateSpace(model.program, model.space.precision, budget);
  let state = 0;
  for (const move of moves) {
    space.stamp++;
    state = last(present(replay(space, [move], state)));
  }
  const loss =
    (firstDoubted < 0 ? lossInAtoms(space, state, openAtoms(last(states)), model) : undefined) ??
    lossInSteps(space, state);
  if (loss === undefined) return undefined;
  const step = loss.stamp - 1;
  return {
    term: loss.term,
    forgottenAt:
      step < 0 ? lineOf(present(model.program.init).span) : model.space.lineOf(states[step], moves[step].thread),
    neededAt: loss.thread === NO_THREAD ? null : space.lineOf(state, loss.thread),
  };
}

interface Loss {
  readonly term: string;
  readonly stamp: number;
  readonly thread: number;
}

function lossInSteps(space: StateSpace, state: number): Loss | undefined {
  let inThisRun: Loss | undefined;
  let found: Loss | undefined;
  listen(
    space,
    (term, stamp) => (inThisRun ??= { term, stamp, thread: space.stepping }),
    () => (inThisRun = undefined),
  );
  space.forEachStep(state, { step: () => (found ??= inThisRun) });
  return found;
}

function lossInAtoms(space: StateSpace, state: number, atoms: readonly number[], model: Model): Loss | undefined {
  let found: Loss | undefined;
  listen(space, (term, stamp) => (found ??= { term, stamp, thread: NO_THREAD }));
  const formulas = new StateFormulas(space, emptyLabelling(), model.program.threads.map(emptyLabelling));
  for (const atom of atoms) formulas.compile(model.atoms[atom].condition)(state);
  return found;
}

function listen(space: StateSpace, onLoss: (term: string, stamp: number) => void, started?: () => void): void {
  const { graph, program } = space;
  // A merge renames arguments before it meets a LOST entry, so those are named beforehand.
  let terms = new Map<Entry, string>();
  space.machine.observer = {
    started,
    comparing: (): void => {
      const names = new ClassNames(graph, program);
      terms = new Map(
        graph.entries.filter(isLost).map((entry) => [entry, printTerm(names.application(entry), program)]),
      );
    },
    needed: (lost, term): void => onLoss(term ? printTerm(term, program) : present(terms.get(lost)), stampOf(lost)),
  };
}
