import { opposite, UNDETERMINED, type Truth } from '../euf/feasibility.js';
import type { Observer } from '../euf/symbolic-machine.js';
import type { Atom, Program } from '../program/ir.js';
import { BitSet } from '../support/bit-set.js';
import type { Budget } from '../support/budget.js';
import type { Kripke, Labelling } from '../support/kripke.js';
import { EdgeList } from './edge-list.js';
import { StateFormulas, type Evaluator } from './state-formulas.js';
import { StateSpace, type Precision, type StepVisitor } from './state-space.js';
import { emptyLabelling, label, truthIn } from './labelling.js';

/** States are labelled in batches, so that a limit finds nearly all explored states labelled. */
const BATCH = 512;

/** The part of a state space that has been explored, breadth first, with its atoms. */
export class Model {
  readonly space: StateSpace;
  readonly formulas: StateFormulas;
  /** The assertions that some explored step runs, and those that one may fail. */
  readonly assertionsReached = new BitSet();
  readonly assertionsFailing = new BitSet();
  private readonly edges = new EdgeList();
  private readonly stuck = emptyLabelling();
  private readonly idle: Labelling[];
  private readonly labellings: Labelling[];
  private readonly evaluators: Evaluator[];
  private labelled = 0;
  private hasUndetermined = false;

  constructor(
    readonly program: Program,
    readonly atoms: readonly Atom[],
    precision: Precision,
    private readonly budget: Budget,
  ) {
    const tracksMover = atoms.some(({ condition }) => condition.kind === 'served');
    this.space = new StateSpace(program, { ...precision, tracksMover }, budget);
    this.idle = tracksMover ? program.threads.map(emptyLabelling) : [];
    this.formulas = new StateFormulas(this.space, this.stuck, this.idle);
    this.labellings = atoms.map(emptyLabelling);
    this.evaluators = atoms.map(({ condition }) => this.formulas.compile(condition));
  }

  /** The number of states whose edges and atoms are known. */
  get explored(): number {
    return this.labelled;
  }

  get transitions(): number {
    return this.edges.firstEdge.items[this.explored];
  }

  get isComplete(): boolean {
    return this.explored === this.space.size;
  }

  /** Whether the model is bisimilar to the program. */
  get isExact(): boolean {
    return this.isComplete && !this.space.hasDoubt;
  }

  /** Whether no step so far was inexact, and every explored state determines every atom. */
  get hasLostNothing(): boolean {
    return !this.space.hasDoubt && !this.hasUndetermined;
  }

  /** Goes on until `count` states are explored, or all of them. An `observer` hears of the steps. */
  explore(count: number, observer?: Observer): void {
    const { space, edges, budget } = this;
    const visitor: StepVisitor = {
      step: (target, certain) => edges.add(target, certain),
      hasStep:
        this.idle.length > 0
          ? (thread, truth): void => label(this.idle[thread], edges.sources, opposite(truth))
          : undefined,
    };
    while (this.explored < count && !this.isComplete) {
      budget.status = { activity: 'exploring', rung: budget.status.rung, states: this.explored };
      const end = Math.min(count, this.explored + BATCH);
      space.machine.observer = observer ?? (this.program.assertions.length > 0 ? this.assertionWatcher : undefined);
      edges.keepSources(this.explored);
      while (edges.sources < end && edges.sources < space.size) {
        label(this.stuck, edges.sources, space.forEachStep(edges.sources, visitor));
        edges.finishSource();
      }
      space.machine.observer = undefined;
      for (; this.labelled < edges.sources; this.labelled++) {
        budget.spend(this.evaluators.length);
        for (let atom = 0; atom < this.evaluators.length; atom++) {
          const truth = this.evaluators[atom](this.labelled);
          label(this.labellings[atom], this.labelled, truth);
          if (truth === UNDETERMINED) this.hasUndetermined = true;
        }
      }
    }
  }

  /** What is known so far. It is valid until exploring goes on. */
  kripke(): Kripke {
    const explored = BitSet.upTo(this.explored);
    const atoms = this.labellings.map(({ sure, refuted }) => ({
      sure: sure.intersection(explored),
      refuted: refuted.intersection(explored),
    }));
    return {
      size: this.space.size,
      explored: this.explored,
      atoms,
      ...this.edges.closed(this.explored, this.space.size),
    };
  }

  truthOf(atom: number, state: number): Truth {
    return truthIn(this.labellings[atom], state);
  }

  private readonly assertionWatcher: Observer = {
    tested: (action, result) => {
      if (action.kind !== 'assert') return;
      this.assertionsReached.add(action.assertion);
      if (!result) this.assertionsFailing.add(action.assertion);
    },
  };
}
