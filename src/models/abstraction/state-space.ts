import type { Program } from '../../language/program/ir.js';
import { lineOf } from '../../language/syntax/source.js';
import type { CongruenceGraph } from '../../logic/euf/congruence-graph.js';
import type { Data } from '../../logic/euf/data.js';
import { NO, opposite, type Truth } from '../../logic/euf/feasibility.js';
import type { SymbolicMachine } from '../../logic/euf/symbolic-machine.js';
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import type { Path } from '../../support/kripke.js';
import { DATA, DOUBTED, HAS_FAILED, MOVER_SHIFT, TAG } from './rows.js';
import { StateTable } from './state-table.js';
import { Stepper, type Precision, type Represent, type RowVisitor, type RunAhead, type Schedule } from './stepper.js';

export interface StepVisitor extends Pick<RowVisitor, 'hasStep'> {
  /** `target` is -1 where a frontier holds it back. */
  step(target: number, certain: boolean, thread: number): void;
}

/** Holds back the states that are found, and decides which of them are explored, and when. */
export interface Frontier {
  add(row: Int32Array, parent: number): void;
  take(): { readonly row: Int32Array; readonly parent: number } | undefined;
}

/** A run as rows, which need not be those of states. */
export interface RowPath {
  readonly rows: readonly Int32Array[];
  readonly loopStart?: number;
}

export interface Symmetry {
  readonly represent: Represent;
  /** The run of the program that a run among representatives stands for, if it can be found. */
  unfold(path: RowPath): RowPath | undefined;
}

/** The ways to explore less. A space with a frontier doubts every state, since each stands for others that know more. */
export interface Reductions {
  readonly runAhead?: RunAhead;
  readonly symmetry?: Symmetry;
  readonly frontier?: Frontier;
  readonly schedule?: Schedule;
}

export type Reducer = (stepper: Stepper) => Reductions;

/** The abstract states of a program, numbered from 0 in the order in which they are explored. */
export class StateSpace {
  readonly stepper: Stepper;
  readonly data: Data;
  readonly machine: SymbolicMachine;
  readonly reductions: Reductions;
  /** The state in focus. */
  focused = -1;
  private readonly states: StateTable;
  private readonly parents = new IntList();
  private visitor: StepVisitor | undefined;

  constructor(
    readonly program: Program,
    readonly precision: Precision,
    budget: Budget,
    reducer?: Reducer,
  ) {
    const stepper = (this.stepper = new Stepper(program, precision, budget));
    [this.data, this.machine] = [stepper.data, stepper.machine];
    this.states = new StateTable(stepper.row.length, program.locations.length);
    this.reductions = reducer?.(stepper) ?? {};
    stepper.runAhead = this.reductions.runAhead;
    stepper.schedule = this.reductions.schedule;
    stepper.represent = this.reductions.symmetry?.represent;
    this.intern(stepper.initial(this.reductions.frontier !== undefined), -1);
  }

  get size(): number {
    return this.states.size;
  }

  get hasDoubt(): boolean {
    return this.stepper.hasDoubt;
  }

  /** Whether there is a state of this number, once all before it have been explored. */
  reaches(state: number): boolean {
    const { frontier } = this.reductions;
    while (frontier && state >= this.size) {
      const taken = frontier.take();
      if (taken === undefined) break;
      this.intern(taken.row, taken.parent);
    }
    return state < this.size;
  }

  intern(row: Int32Array, parent: number): number {
    const state = this.states.intern(row, row.length);
    if (state === this.parents.length) this.parents.push(parent);
    return state;
  }

  /** The way by which a state was first found. Unless there is a frontier, none is shorter. */
  pathTo(state: number): Path {
    const states = [];
    for (let earlier = state; earlier >= 0; earlier = this.parents.items[earlier]) states.push(earlier);
    return { states: states.reverse() };
  }

  rowOf(state: number): Int32Array {
    const start = this.states.startOf(state);
    return this.states.words.slice(start, start + this.stepper.row.length);
  }

  /** States with the same id here have the same data, and the same doubt. */
  knowledgeOf(state: number): number {
    return 2 * this.word(state, DATA) + (this.word(state, TAG) & DOUBTED);
  }

  isDoubted(state: number): boolean {
    return (this.word(state, TAG) & DOUBTED) !== 0;
  }

  hasFailed(state: number): boolean {
    return (this.word(state, TAG) & HAS_FAILED) !== 0;
  }

  /** The process that moved last if that is tracked, the thread that failed in a failed state, and otherwise 0. */
  moverOf(state: number): number {
    return this.word(state, TAG) >>> MOVER_SHIFT;
  }

  locationOf(state: number, thread: number): number {
    return this.stepper.layout.locationOf(this.states.words, thread, this.states.startOf(state));
  }

  /** Of the statement at which a running thread stands. */
  lineOf(state: number, thread: number): number {
    return lineOf(present(this.program.locations[this.locationOf(state, thread)].span));
  }

  isRunning(state: number, thread: number): boolean {
    return this.stepper.layout.isRunning(this.states.words, thread, this.states.startOf(state));
  }

  isIdle(state: number, thread: number): Truth {
    return opposite(this.focus(state).hasStep(thread));
  }

  isStuck(state: number): Truth {
    const stepper = this.focus(state);
    return opposite(
      this.program.threads.reduce((most, _, thread) => Math.max(most, stepper.hasStep(thread)) as Truth, NO),
    );
  }

  focus(state: number): Stepper {
    this.focused = state;
    return this.stepper.focus(this.states.words, this.states.startOf(state));
  }

  /** All that the state knows, as one graph. It is valid until this space is next used. */
  graphOf(state: number): CongruenceGraph {
    this.focus(state).restore();
    return this.data.openWhole();
  }

  /** Visits each edge of a state, and returns whether the state is stuck. */
  forEachStep(state: number, visitor: StepVisitor): Truth {
    this.visitor = visitor;
    this.rowVisitor.hasStep = visitor.hasStep;
    return this.focus(state).forEachStep(this.rowVisitor);
  }

  private readonly rowVisitor: RowVisitor = {
    step: (next, certain, thread) => {
      const { frontier } = this.reductions;
      frontier?.add(next, this.focused);
      this.visitor?.step(frontier ? -1 : this.intern(next, this.focused), certain, thread);
    },
    hasStep: undefined,
  };

  private word(state: number, index: number): number {
    return this.states.words[this.states.startOf(state) + index];
  }
}
