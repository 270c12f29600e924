import type { Holding } from '../../language/analysis/holding.js';
import { guardOf, type Guard } from '../../language/program/guard.js';
import type { Program } from '../../language/program/ir.js';
import type { Coin, Script } from '../../logic/euf/answers.js';
import { Data } from '../../logic/euf/data.js';
import {
  canBe,
  isCertain,
  NO,
  opposite,
  UNDETERMINED,
  YES,
  type Situation,
  type Truth,
} from '../../logic/euf/feasibility.js';
import { DISCARDED, FAILED, run, WAITING } from '../../logic/euf/interpreter.js';
import { settledBySlots } from '../../logic/euf/settled.js';
import { SymbolicMachine } from '../../logic/euf/symbolic-machine.js';
import type { Memory, Retention } from '../../logic/euf/theory.js';
import type { Budget } from '../../support/budget.js';
import { answersOfInit } from './init.js';
import { DATA, DOUBTED, HAS_FAILED, LOCATIONS, MOVER_SHIFT, NO_THREAD, RowLayout, STUCK, TAG } from './rows.js';
import { shortcutsOf } from './shortcuts.js';

/** What the states of a space remember. */
export interface Precision extends Memory {
  readonly holding: Holding;
  /** Whether a state knows which process moved last, as `fair processes` needs. */
  readonly tracksMover?: boolean;
  readonly forCoherence?: boolean;
  /** Whether a state that is doubted still notes what it forgets, as an explanation needs. */
  readonly keepsLosses?: boolean;
}

export interface RowVisitor {
  /** Called at the end of each run. A state without a step has one edge, of no thread, to where it repeats. */
  step(next: Int32Array, certain: boolean, thread: number): void;
  hasStep?: (thread: number, truth: Truth) => void;
}

/** Takes further steps within a step, before anything is forgotten. Returns whether one may let go of a variable. */
export type RunAhead = (next: Int32Array) => boolean;

/** Replaces a row and the data that are loaded by others that behave alike. */
export type Represent = (next: Int32Array) => void;

/** The one thread that moves in the state in focus, or NO_THREAD. */
export type Schedule = () => number;

/** Computes the successors of a row. It keeps no states, only their data. */
export class Stepper implements Situation {
  readonly data: Data;
  readonly machine: SymbolicMachine;
  readonly layout: RowLayout;
  /** The state in focus. */
  readonly row: Int32Array;
  /** The thread whose step is being run. */
  stepping = NO_THREAD;
  /** Whether some step so far was inexact. */
  hasDoubt = false;
  runAhead: RunAhead | undefined;
  represent: Represent | undefined;
  schedule: Schedule | undefined;
  retentions: readonly Retention[] = [];
  private earlier = { below: 0, retentions: this.retentions };
  private readonly next: Int32Array;
  private readonly guards: ({ guard: Guard; settled: () => Truth } | undefined)[];

  constructor(
    readonly program: Program,
    readonly precision: Precision,
    readonly budget: Budget,
  ) {
    const { holding, forCoherence } = precision;
    this.data = new Data(program, forCoherence ? undefined : { ever: holding.ever(), always: holding.always });
    this.machine = new SymbolicMachine(this.data, budget);
    this.machine.findShortcut = shortcutsOf(this);
    this.layout = new RowLayout(program);
    this.row = this.layout.initial.slice();
    this.next = this.row.slice();
    this.guards = program.locations.map((location) => {
      const guard = guardOf(location);
      return (
        guard && {
          guard,
          settled: guard.entries.length > 0 ? (): Truth => UNDETERMINED : settledBySlots(guard.condition, this.data),
        }
      );
    });
    this.remember(precision);
  }

  get doubted(): boolean {
    return (this.row[TAG] & DOUBTED) !== 0;
  }

  /** Sets what steps remember, and the stamp on what they forget. Data with an id below `from` go on as before. */
  remember({ ghosts, writes, numbers }: Memory, stamp = 0, from = 0): void {
    this.earlier = { below: from, retentions: this.retentions };
    this.retentions = (['exact', this.precision.keepsLosses ? 'exact' : 'doubted'] as const).map((mode) => {
      return { ghosts, writes, numbers, stamp, mode: this.precision.forCoherence ? 'coherence' : mode };
    });
  }

  /** The row after `init`. It is valid until the next step. */
  initial(isDoubted = false): Int32Array {
    const { data, machine, next, program } = this;
    const script = answersOfInit(program, this.budget);
    data.start();
    this.setRetention(isDoubted);
    machine.begin(script);
    run(program.init?.body ?? [], machine);
    next.set(this.layout.initial);
    data.graph.changed = true;
    this.forget(isDoubted || data.isInexact, true);
    next[DATA] = data.save();
    return next;
  }

  focus(words: Int32Array, start = 0): this {
    const { row } = this;
    for (let i = 0; i < row.length; i++) row[i] = words[start + i];
    return this;
  }

  restore(): void {
    this.data.load(this.row[DATA]);
    this.setRetention(this.doubted);
  }

  /** Visits each edge of the state in focus, and returns whether it is stuck: whether it has no step but to repeat. */
  forEachStep(visitor: RowVisitor): Truth {
    const { row, next } = this;
    const threads = this.program.threads.length;
    const scheduled = this.schedule?.();
    let anyStep = NO;
    for (let thread = 0; thread < threads; thread++) {
      const hasStep = this.hasStep(thread);
      visitor.hasStep?.(thread, hasStep);
      if (hasStep === NO || (scheduled ?? thread) !== thread) continue;
      if (hasStep > anyStep) anyStep = hasStep;
      this.forEachWay(thread, visitor, undefined, hasStep === YES);
    }
    this.budget.spend(threads >> 2);
    if (anyStep !== YES) {
      next.set(row);
      if (anyStep === UNDETERMINED) next[TAG] |= STUCK | DOUBTED;
      visitor.step(next, anyStep === NO, NO_THREAD);
    }
    return opposite(anyStep);
  }

  /** Visits the ways through one thread's step: all of them, those that agree with a script, or one by chance. */
  forEachWay(thread: number, visitor: RowVisitor, guide?: Script | Coin, surelyHasStep = true): void {
    const location = this.layout.locationOf(this.row, thread);
    this.stepping = thread;
    this.machine.begin(guide, guide ? undefined : this.program.locations[location]);
    do this.runStep(thread, location, surelyHasStep, visitor);
    while (this.machine.next());
  }

  hasStep(thread: number): Truth {
    const { row, layout } = this;
    if ((row[TAG] & STUCK) !== 0 || !layout.isRunning(row, thread)) return NO;
    const entry = this.guards[layout.locationOf(row, thread)];
    if (entry === undefined) return YES;
    this.stepping = thread;
    this.data.load(row[DATA]);
    const truth = entry.settled();
    return truth === UNDETERMINED ? canBe(true, entry.guard.condition, this, undefined, entry.guard.entries) : truth;
  }

  /** One run of the thread's step, with the answers that the machine has planned. */
  private runStep(thread: number, location: number, surelyHasStep: boolean, visitor: RowVisitor): void {
    const { row, next, machine, data, precision } = this;
    this.restore();
    const exit = run(this.program.locations[location].body, machine);
    if (!machine.feasible || exit === DISCARDED) return;
    const mover = precision.tracksMover || exit === FAILED ? thread : 0;
    for (let i = 0; i < row.length; i++) next[i] = row[i];
    next[TAG] = (mover << MOVER_SHIFT) | (row[TAG] & DOUBTED) | (exit === FAILED ? HAS_FAILED : 0);
    if (exit >= 0 && this.layout.wordOf[thread] > 0) next[this.layout.wordOf[thread]] = exit;
    const hasRunAhead = this.runAhead !== undefined && exit !== FAILED && this.runAhead(next);
    if (hasRunAhead && !this.machine.feasible) return;
    // Waiting is a step only while the await could also pass.
    const certain = isCertain(this) && (exit !== WAITING || surelyHasStep);
    const mayRelease = hasRunAhead || precision.holding.releasing.has(location);
    const isChanged = mayRelease || data.hasChanged || data.isInexact;
    if (isChanged) this.forget(this.doubted || data.isInexact, mayRelease);
    this.represent?.(next);
    if (isChanged || this.represent) next[DATA] = data.save();
    visitor.step(next, certain, thread);
  }

  /** Forgets what the next state may not remember. That can be a loss too. */
  private forget(isDoubted: boolean, mayRelease: boolean): void {
    const { data } = this;
    this.setRetention(isDoubted);
    data.forget(this.isHeldNext, mayRelease);
    if (!isDoubted && !data.isInexact) return;
    this.next[TAG] |= DOUBTED;
    this.hasDoubt = true;
  }

  private setRetention(isDoubted: boolean): void {
    const { retentions } = this.row[DATA] < this.earlier.below ? this.earlier : this;
    this.data.graph.retention = retentions[Number(isDoubted)];
  }

  private readonly isHeldNext = (variable: number): boolean => {
    const { always, at } = this.precision.holding;
    if (always.has(variable)) return true;
    for (let i = LOCATIONS; i < this.next.length; i++) if (at[this.next[i]].has(variable)) return true;
    return false;
  };
}
