import { CongruenceGraph } from '../euf/congruence-graph.js';
import { canBe, isCertain, NO, opposite, UNDETERMINED, YES, type Situation, type Truth } from '../euf/feasibility.js';
import { Forgetter, type Retention } from '../euf/forget.js';
import { GraphStore } from '../euf/graph-store.js';
import { DISCARDED, FAILED, run, WAITING } from '../euf/interpreter.js';
import { SymbolicMachine } from '../euf/symbolic-machine.js';
import type { Holding } from '../program/holding.js';
import { guardOf, type Action, type Guard, type Program } from '../program/ir.js';
import type { Budget } from '../support/budget.js';
import { present } from '../support/collections.js';
import { WordTable } from '../support/word-table.js';
import { lineOf } from '../syntax/source.js';
import { answersOfInit } from './init.js';

/** What the states of a space remember. */
export interface Precision {
  readonly holding: Holding;
  readonly ghosts: number;
  /** Whether a state knows which process moved last, as `fair processes` needs. */
  readonly tracksMover?: boolean;
  readonly forCoherence?: boolean;
  /** For a replay: `init`, and the steps of the states numbered below `states`, keep this many ghosts instead. */
  readonly replay?: { states: number; readonly ghosts: number };
}

export interface StepVisitor {
  /** Called at the end of each run. A state without a step has one edge, of no thread, to where it repeats. */
  step(target: number, certain: boolean, thread: number): void;
  hasStep?(thread: number, truth: Truth): void;
}

export const NO_THREAD = -1;

// A state is a row of words: its graph's id, a tag, and the location of each thread.
const DATA = 0;
const TAG = 1;
const LOCATIONS = 2;

// The tag holds three flags, and above them the thread that moved last.
const DOUBTED = 1;
const HAS_FAILED = 2;
/** Where a state may or may not be stuck, a copy with this flag stands for the case that it is. */
const STUCK = 4;
const MOVER_SHIFT = 3;

/** The abstract states of a program, numbered from 0 as they are found, and the steps between them. */
export class StateSpace implements Situation {
  readonly machine: SymbolicMachine;
  readonly graph: CongruenceGraph;
  /** Of the state in focus. */
  doubted = false;
  /** Whether some step so far was inexact. */
  hasDoubt = false;
  /** The state in focus (-1 during `init`), and the thread whose step is being run in it. */
  focused = -1;
  stepping = NO_THREAD;
  /** Marks what the next steps forget, so that an explanation can tell when that was. */
  stamp = 0;
  private readonly states: WordTable;
  private readonly graphs: GraphStore;
  private readonly forgetter: Forgetter;
  private readonly guards: (Guard | undefined)[];
  /** For each location, whether its step can pass the data on without looking at it. */
  private readonly ignoresData: boolean[];
  private readonly row: Int32Array;
  private readonly nextRow: Int32Array;
  private loaded = -1;

  constructor(
    readonly program: Program,
    readonly precision: Precision,
    budget: Budget,
  ) {
    this.graph = new CongruenceGraph(program);
    this.machine = new SymbolicMachine(this.graph, budget);
    this.graphs = new GraphStore(program);
    this.forgetter = new Forgetter(this.graph);
    this.guards = program.locations.map(guardOf);
    this.ignoresData = program.locations.map(({ body }, l) => !precision.holding.releasing.has(l) && !usesData(body));
    this.row = Int32Array.from([0, 0, ...program.threads.map((thread) => thread.entry)]);
    this.nextRow = this.row.slice();
    this.states = new WordTable(this.row.length);
    this.runInit(answersOfInit(program, budget));
    this.nextRow[DATA] = this.abstractData(false);
    this.states.intern(this.nextRow, this.nextRow.length);
  }

  get size(): number {
    return this.states.size;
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
    return this.word(state, LOCATIONS + thread);
  }

  /** Of the statement at which a running thread stands. */
  lineOf(state: number, thread: number): number {
    return lineOf(present(this.program.locations[this.locationOf(state, thread)].span));
  }

  /** Whether the thread has started and has not ended, in a program that has not failed. */
  isRunning(state: number, thread: number): boolean {
    return this.runsIn(this.states.words, this.states.startOf(state), thread);
  }

  /** Makes this the situation of `state`. */
  focus(state: number): this {
    const { row, states } = this;
    const start = states.startOf(state);
    for (let i = 0; i < row.length; i++) row[i] = states.words[start + i];
    this.focused = state;
    this.doubted = (row[TAG] & DOUBTED) !== 0;
    return this;
  }

  restore(): void {
    const { graph } = this;
    if (this.loaded !== this.row[DATA] || graph.changed || graph.inexact) this.graphs.load(this.row[DATA], graph);
    this.loaded = this.row[DATA];
  }

  /** The state's graph. It is valid until this space is next used. */
  graphOf(state: number): CongruenceGraph {
    this.focus(state).restore();
    return this.graph;
  }

  /** Visits each edge of a state, and returns whether the state is stuck: whether it has no step but to repeat. */
  forEachStep(state: number, visitor: StepVisitor): Truth {
    this.focus(state);
    let anyStep = NO;
    for (let thread = 0; thread < this.program.threads.length; thread++) {
      this.stepping = thread;
      const hasStep = this.hasStep(thread);
      visitor.hasStep?.(thread, hasStep);
      if (hasStep === NO) continue;
      if (hasStep > anyStep) anyStep = hasStep;
      this.machine.begin();
      do this.runStep(thread, hasStep === YES, visitor);
      while (this.machine.next());
    }
    if (anyStep === NO) visitor.step(state, true, NO_THREAD);
    if (anyStep === UNDETERMINED) {
      this.nextRow.set(this.row);
      this.nextRow[TAG] |= STUCK | DOUBTED;
      visitor.step(this.states.intern(this.nextRow, this.nextRow.length), false, NO_THREAD);
    }
    return opposite(anyStep);
  }

  /** Where the thread's step leads if it gets these answers, unless the state contradicts them. */
  follow(state: number, thread: number, answers: readonly boolean[]): number | undefined {
    let reached: number | undefined;
    this.focus(state).machine.begin(answers);
    this.runStep(thread, true, { step: (target) => (reached = target) });
    // A script has no next run, but this charges the budget for the one made.
    this.machine.next();
    return reached;
  }

  private runInit(answers: readonly boolean[]): void {
    this.graph.start();
    this.machine.begin(answers);
    run(this.program.init?.body ?? [], this.machine);
  }

  private word(state: number, index: number): number {
    return this.states.words[this.states.startOf(state) + index];
  }

  private runsIn(words: Int32Array, start: number, thread: number): boolean {
    const { threads } = this.program;
    if ((words[start + TAG] & HAS_FAILED) !== 0 || words[start + LOCATIONS + thread] === threads[thread].end) {
      return false;
    }
    return thread === 0 || words[start + LOCATIONS] === threads[0].end;
  }

  private hasStep(thread: number): Truth {
    if ((this.row[TAG] & STUCK) !== 0 || !this.runsIn(this.row, 0, thread)) return NO;
    const guard = this.guards[this.row[LOCATIONS + thread]];
    return guard === undefined ? YES : canBe(true, guard.condition, this);
  }

  /** One run of the thread's step, with the answers that the machine has planned. */
  private runStep(thread: number, surelyHasStep: boolean, visitor: StepVisitor): void {
    const { row, nextRow, machine, graph, precision } = this;
    const location = row[LOCATIONS + thread];
    const ignoresData = this.ignoresData[location];
    if (!ignoresData) this.restore();
    const exit = run(this.program.locations[location].body, machine);
    if (!machine.feasible || exit === DISCARDED) return;
    // Waiting is a step only while the await could also pass.
    const certain = isCertain(this) && (exit !== WAITING || surelyHasStep);
    const doubted = this.doubted || (!ignoresData && graph.inexact);
    const mover = precision.tracksMover || exit === FAILED ? thread : 0;
    for (let i = 0; i < row.length; i++) nextRow[i] = row[i];
    nextRow[TAG] = (mover << MOVER_SHIFT) | (doubted ? DOUBTED : 0) | (exit === FAILED ? HAS_FAILED : 0);
    if (exit >= 0) nextRow[LOCATIONS + thread] = exit;
    if (!ignoresData && (graph.changed || precision.holding.releasing.has(location))) {
      nextRow[DATA] = this.abstractData(doubted);
    }
    if (doubted) this.hasDoubt = true;
    visitor.step(this.states.intern(nextRow, nextRow.length), certain, thread);
  }

  /** Forgets what the next state may not remember, and returns the id of what is left. */
  private abstractData(doubted: boolean): number {
    const { ghosts, forCoherence, replay } = this.precision;
    const retention: Retention = {
      ghosts: replay && this.focused < replay.states ? replay.ghosts : ghosts,
      mode: forCoherence ? 'coherence' : doubted ? 'doubted' : 'exact',
      stamp: this.stamp,
    };
    this.loaded = -1;
    this.forgetter.forget(this.isHeldNext, retention);
    return this.graphs.save(this.graph);
  }

  private readonly isHeldNext = (variable: number): boolean => {
    const { always, at } = this.precision.holding;
    if (always.has(variable)) return true;
    for (let i = LOCATIONS; i < this.nextRow.length; i++) if (at[this.nextRow[i]].has(variable)) return true;
    return false;
  };
}

function usesData(actions: readonly Action[]): boolean {
  return actions.some((action) => {
    if (action.kind !== 'branch') return action.kind !== 'goto';
    return usesData(action.otherwise) || action.arms.some((arm) => arm.test.kind !== 'choice' || usesData(arm.body));
  });
}
