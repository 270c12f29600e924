import { anyOf, isAboutData, isPlain, isQuery, junctsOf, queriesIn } from '../../language/program/conditions.js';
import { guardOf } from '../../language/program/guard.js';
import type { Condition, Query } from '../../language/program/ir.js';
import type { EndAtom } from '../../language/syntax/ast.js';
import { canBe, NO, opposite, UNDETERMINED, YES, type Truth } from '../../logic/euf/feasibility.js';
import { settledBySlots } from '../../logic/euf/settled.js';
import { BitSet } from '../../support/bit-set.js';
import { cached } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import type { StateSpace } from './state-space.js';

export type Evaluator = (state: number) => Truth;

/** Whether threads have a step. A model knows from exploring, and a space can find out. */
export interface Mobility {
  isStuck(state: number): Truth;
  isIdle(state: number, thread: number): Truth;
}

/** Decides whether an explored state entails a state formula. */
export class StateFormulas {
  private readonly queries = new Map<Query, Evaluator>();
  private readonly queriesIn = new Map<Condition, Query[]>();

  constructor(
    private readonly space: StateSpace,
    private readonly mobility: Mobility = space,
  ) {}

  compile(formula: Condition): Evaluator {
    // Far fewer graphs than states are reached, so a formula about data alone is decided once for each graph.
    return isAboutData(formula) ? this.oncePerGraph(this.split(formula, false)) : this.split(formula, true);
  }

  /** Whether some data of the state makes the formula false. `onCandidate` is called after each run that may. */
  canBeFalse(formula: Condition, state: number, onCandidate?: () => void): Truth {
    const { space } = this;
    const known = new Map<Query, boolean>();
    for (const query of cached(this.queriesIn, formula, () => queriesIn(formula))) {
      const truth = this.query(query)(state);
      if (truth !== UNDETERMINED) known.set(query, truth === YES);
    }
    space.machine.queries = known;
    return canBe(false, formula, space.focus(state), onCandidate);
  }

  end(atom: EndAtom, state: number): Truth {
    const { space } = this;
    if (space.hasFailed(state)) return atom === 'failed' ? YES : NO;
    const stuck = this.mobility.isStuck(state);
    if (stuck === NO) return NO;
    const { threads, locations } = space.program;
    const guards = threads.flatMap((_, thread) =>
      space.isRunning(state, thread) ? [guardOf(locations[space.locationOf(state, thread)])?.kind] : [],
    );
    const ending = guards.length === 0 ? 'terminated' : guards.includes('assume') ? 'blocked' : 'deadlock';
    return ending === atom ? stuck : NO;
  }

  /**
   * Entailment distributes over a conjunction, and over a disjunction with a plain side. That spares most states a
   * look at their data, and keeps a long conjunction from having exponentially many cases.
   */
  private split(formula: Condition, mayCache: boolean): Evaluator {
    const part = (operand: Condition): Evaluator => (mayCache ? this.compile(operand) : this.split(operand, false));
    if (isQuery(formula)) return this.query(formula);
    if (formula.kind === 'not' && isQuery(formula.operand)) {
      const query = this.query(formula.operand);
      return (state) => opposite(query(state));
    }
    if (queriesIn(formula).length === 0) {
      return this.bySlots(formula, isPlain(formula) ? undefined : this.inParts(formula, part));
    }
    return this.inParts(formula, part);
  }

  private inParts(formula: Condition, part: (operand: Condition) => Evaluator): Evaluator {
    const conjuncts = junctsOf('and', formula);
    if (conjuncts.length !== 1) return folding(YES, conjuncts.map(part));
    const disjuncts = junctsOf('or', formula);
    const [plain, others] = [disjuncts.filter(isPlain), disjuncts.filter((disjunct) => !isPlain(disjunct))];
    if (disjuncts.length === 0 || (disjuncts.length > 1 && plain.length > 0)) {
      return folding(NO, [...plain, ...(others.length > 0 ? [anyOf(others)] : [])].map(part));
    }
    const conclusions = disjuncts.length > 1 ? junctsOf('and', disjuncts[disjuncts.length - 1]) : [];
    if (conclusions.length > 1) {
      return folding(
        YES,
        conclusions.map((conclusion) => this.bySlots(anyOf([...disjuncts.slice(0, -1), conclusion]))),
      );
    }
    return this.byCases(formula);
  }

  private byCases(formula: Condition): Evaluator {
    return (state) => opposite(this.canBeFalse(formula, state));
  }

  private bySlots(formula: Condition, otherwise = this.byCases(formula)): Evaluator {
    const { space } = this;
    const settled = settledBySlots(formula, space.data);
    return (state) => {
      space.focus(state).restore();
      const truth = settled();
      return truth === UNDETERMINED ? otherwise(state) : truth;
    };
  }

  private oncePerGraph(evaluate: Evaluator): Evaluator {
    // Sixteen answers to a word, each one more than its truth so that zero means not yet known.
    const answers = new IntList();
    return (state) => {
      const knowledge = this.space.knowledgeOf(state);
      const word = knowledge >>> 4;
      const shift = 2 * (knowledge & 15);
      answers.reserve(word + 1);
      if (((answers.items[word] >>> shift) & 3) === 0) answers.items[word] |= (evaluate(state) + 1) << shift;
      return (((answers.items[word] >>> shift) & 3) - 1) as Truth;
    };
  }

  private query(query: Query): Evaluator {
    const { space } = this;
    return cached(this.queries, query, (): Evaluator => {
      switch (query.kind) {
        case 'must':
          return this.compile(query.operand);
        case 'end':
          return (state) => this.end(query.atom, state);
        case 'moved':
          return (state) => (space.moverOf(state) === query.thread ? YES : NO);
        case 'idle':
          return (state) => this.mobility.isIdle(state, query.thread);
        case 'at': {
          const locations = BitSet.of(query.locations);
          const threads = [
            ...new Set([...query.locations].map((location) => space.program.locations[location].thread)),
          ];
          return (state) => {
            for (const thread of threads) {
              if (locations.has(space.locationOf(state, thread)) && space.isRunning(state, thread)) return YES;
            }
            return NO;
          };
        }
      }
    });
  }
}

/** The conjunction of `parts` if `neutral` is YES, and their disjunction if it is NO. */
function folding(neutral: Truth, parts: readonly Evaluator[]): Evaluator {
  const decisive = opposite(neutral);
  return (state) => {
    let result = neutral;
    for (const part of parts) {
      const truth = part(state);
      if (truth === decisive) return truth;
      if (truth !== neutral) result = truth;
    }
    return result;
  };
}
