/**
 * Two deterministic programs on variables of their own end alike under every fair schedule, so one is enough. This one
 * keeps them in step: what one side has computed or tested, the other uses before it is forgotten.
 */
import { loopsAmong } from '../../language/analysis/loops.js';
import { targetsOf } from '../../language/program/walk.js';
import { run } from '../../logic/euf/interpreter.js';
import { LOCATIONS, MOVER_SHIFT, NO_THREAD, TAG } from '../../models/abstraction/rows.js';
import type { Reducer, Reductions } from '../../models/abstraction/state-space.js';
import type { Stepper } from '../../models/abstraction/stepper.js';
import { BitSet } from '../../support/bit-set.js';
import { endingName, ENDINGS } from './questions.js';

const THREADS = [1, 2];

/** How far a step goes beyond what is known. The side that goes less far moves. */
const [REUSES, COMPUTES, GUESSES] = [0, 1, 2];

/** How many steps one side may catch up within a step of the other. */
const MAX_CATCH_UP = 8;

export const inStep: Reducer = (stepper) => new InStep(stepper);

class InStep implements Reductions {
  private readonly heads: Set<number>;
  private readonly endings: number[];
  private catchUp = { thread: NO_THREAD, steps: 0 };

  constructor(private readonly stepper: Stepper) {
    const { program } = stepper;
    const entries = program.threads.map(({ entry }) => entry);
    this.heads = loopsAmong(BitSet.upTo(program.locations.length), program.locations, entries).heads;
    this.endings = THREADS.map((thread) => program.variables.findIndex(({ name }) => name === endingName(thread - 1)));
  }

  readonly schedule = (): number => {
    const { layout, row, machine, data } = this.stepper;
    const running = THREADS.filter((thread) => layout.isRunning(row, thread));
    this.catchUp = { thread: NO_THREAD, steps: 0 };
    if (running.length < THREADS.length) {
      this.stepper.restore();
      const isBlocked = this.endings.some((ending) => data.numberOf(data.read(ending)) === ENDINGS.blocked);
      return isBlocked ? NO_THREAD : (running.at(0) ?? NO_THREAD);
    }
    const { observer } = machine;
    machine.observer = undefined;
    const [last, other] = row[TAG] >>> MOVER_SHIFT === 1 ? [1, 2] : [2, 1];
    // Every cycle has a head, and a side that leads takes one step only. So each leads again and again.
    const keepsLead = !this.heads.has(row[LOCATIONS + last]) && this.noveltyOf(last) < this.noveltyOf(other);
    const [leader, follower] = keepsLead ? [last, other] : [other, last];
    this.catchUp = { thread: follower, steps: this.stepsBehind(leader, follower) };
    machine.observer = observer;
    return leader;
  };

  /** The follower's steps come before anything is forgotten, so a term of any depth is still there for it. */
  readonly runAhead = (next: Int32Array): boolean => {
    const { layout, machine, program, stepping } = this.stepper;
    const { thread, steps } = this.catchUp;
    for (let step = 0; step < steps && layout.isRunning(next, thread); step++) {
      machine.observer?.ranAhead?.(thread, stepping);
      next[LOCATIONS + thread] = run(program.locations[next[LOCATIONS + thread]].body, machine);
    }
    return steps > 0;
  };

  /** How many steps of the follower only reuse, once the leader has moved. One way is tried: any count is sound. */
  private stepsBehind(leader: number, follower: number): number {
    const { row, program, machine } = this.stepper;
    const hasGuessed = this.noveltyOf(leader) === GUESSES;
    let location = row[LOCATIONS + follower];
    for (let steps = 0; steps < MAX_CATCH_UP; steps++) {
      if (!machine.feasible) return steps;
      const { body, span } = program.locations[location];
      const tried = span && this.tryStep(location);
      if (tried?.novelty !== REUSES) return steps;
      if (hasGuessed && targetsOf(body).length > 1) return steps + 1;
      location = tried.exit;
    }
    return MAX_CATCH_UP;
  }

  private noveltyOf(thread: number): number {
    this.stepper.restore();
    return this.tryStep(this.stepper.row[LOCATIONS + thread]).novelty;
  }

  private tryStep(location: number): { novelty: number; exit: number } {
    const { machine, data, program, budget } = this.stepper;
    const { length: before } = data.open().entries;
    const wasInexact = data.isInexact;
    machine.begin();
    const exit = run(program.locations[location].body, machine);
    budget.spend(1 + data.cost);
    const computes = data.graph.entries.length > before || (data.isInexact && !wasInexact);
    return { novelty: machine.guessed ? GUESSES : computes ? COMPUTES : REUSES, exit };
  }
}
