import { queriesIn } from '../../language/program/conditions.js';
import type { Atom, Program } from '../../language/program/ir.js';
import { opposite, UNDETERMINED, YES, type Truth } from '../../logic/euf/feasibility.js';
import type { Observer } from '../../logic/euf/observer.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import type { Kripke, Labelling } from '../../support/kripke.js';
import { EdgeList } from './edge-list.js';
import { emptyLabelling, label, truthIn } from './labelling.js';
import { StateFormulas, type Evaluator } from './state-formulas.js';
import { StateSpace, type Reducer, type StepVisitor } from './state-space.js';
import type { Precision } from './stepper.js';

/** States are labelled in batches, so that a limit finds nearly all explored states labelled. */
const BATCH = 512;

export interface ModelOptions {
  readonly reducer?: Reducer;
  /** To tell whether something always holds it is enough to know the states, and one way to each. */
  readonly keepsEdges?: boolean;
}

/** The part of a state space that has been explored, with its atoms. */
export class Model {
  readonly space: StateSpace;
  readonly formulas: StateFormulas;
  /** The assertions that some explored step runs, and those that one may fail. */
  readonly assertionsReached = new BitSet();
  readonly assertionsFailing = new BitSet();
  /** For each atom, the first state in which it is not sure to be true. */
  readonly firstExceptions: (number | undefined)[] = [];
  private readonly edges: EdgeList | undefined;
  private steps = 0;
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
    { reducer, keepsEdges = true }: ModelOptions = {},
  ) {
    const tracksMover = atoms.some(({ condition }) =>
      queriesIn(condition).some(({ kind }) => kind === 'moved' || kind === 'idle'),
    );
    this.space = new StateSpace(program, { ...precision, tracksMover }, budget, reducer);
    this.edges = keepsEdges ? new EdgeList() : undefined;
    this.idle = tracksMover ? program.threads.map(emptyLabelling) : [];
    this.formulas = new StateFormulas(this.space, {
      isStuck: (state): Truth => truthIn(this.stuck, state),
      isIdle: (state, thread): Truth => truthIn(this.idle[thread], state),
    });
    this.labellings = atoms.map(emptyLabelling);
    this.evaluators = atoms.map(({ condition }) => this.formulas.compile(condition));
  }

  /** The number of states whose edges and atoms are known. */
  get explored(): number {
    return this.labelled;
  }

  get hasEdges(): boolean {
    return this.edges !== undefined;
  }

  get transitions(): number {
    return this.edges?.firstEdge.items[this.explored] ?? this.steps;
  }

  get isComplete(): boolean {
    return !this.space.reaches(this.explored);
  }

  /** Whether the model is bisimilar to the program. */
  get isExact(): boolean {
    return this.isComplete && !this.space.hasDoubt;
  }

  /** Whether no step so far was inexact, and every explored state determines every atom. */
  get hasLostNothing(): boolean {
    return !this.space.hasDoubt && !this.hasUndetermined;
  }

  /** Goes on until `count` states are explored, or all of them, or it is `enough`. An `observer` hears of the steps. */
  explore(count: number, observer?: Observer, enough?: () => boolean): void {
    const { space, edges, budget } = this;
    let source = this.explored;
    const visitor: StepVisitor = {
      step: edges ? (target, certain): void => edges.add(target, certain) : (): number => this.steps++,
      hasStep:
        this.idle.length > 0 ? (thread, truth): void => label(this.idle[thread], source, opposite(truth)) : undefined,
    };
    while (this.explored < count && !this.isComplete && !enough?.()) {
      budget.status = { ...budget.status, activity: 'exploring', states: this.explored };
      const end = Math.min(count, this.explored + Math.min(BATCH, 1 + (this.explored >> 2)));
      space.machine.observer = observer ?? (this.program.assertions.length > 0 ? this.assertionWatcher : undefined);
      edges?.keepSources(source);
      for (; source < end && space.reaches(source); source++) {
        label(this.stuck, source, space.forEachStep(source, visitor));
        edges?.finishSource();
      }
      space.machine.observer = undefined;
      for (; this.labelled < source; this.labelled++) this.labelNext();
    }
  }

  private labelNext(): void {
    const { evaluators, labelled: state } = this;
    this.budget.spend(evaluators.length);
    for (let atom = 0; atom < evaluators.length; atom++) {
      const truth = evaluators[atom](state);
      label(this.labellings[atom], state, truth);
      if (truth !== YES) this.firstExceptions[atom] ??= state;
      if (truth === UNDETERMINED) this.hasUndetermined = true;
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
      ...present(this.edges).closed(this.explored, this.space.size),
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
