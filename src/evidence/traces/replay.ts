/**
 * Evidence from whole path conditions. A replay builds a small model of its own, which forgets nothing along the run,
 * and the usual checker judges that. So no verdict rests on a second idea of what a counterexample is.
 */
import type { Task } from '../../language/program/ir.js';
import { invariantOf } from '../../language/syntax/temporal.js';
import { affordableRuns, MAX_RUNS } from '../../logic/euf/answers.js';
import { NO } from '../../logic/euf/feasibility.js';
import { Checker, type Decision, type Question } from '../../logic/temporal/checker.js';
import { Model } from '../../models/abstraction/model.js';
import { movesLike, replay, runAlong, type Move, type Run } from '../../models/abstraction/moves.js';
import { DATA } from '../../models/abstraction/rows.js';
import { StateFormulas } from '../../models/abstraction/state-formulas.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import { realised, wholePrecision } from '../../models/abstraction/whole-runs.js';
import { withinSize, WORK_PER_SECOND, type Budget } from '../../support/budget.js';
import { last } from '../../support/collections.js';
import type { Path } from '../../support/kripke.js';

/** A decision, and the model whose states its paths speak of. */
export interface Evidence {
  readonly decision: Decision;
  readonly model: Model;
  /** Set where a shorter real run than the decision's could not be ruled out. */
  readonly mayBeShorter?: boolean;
}

/** Beside the run itself, for formulas that also look sideways. */
const EXTRA_STATES = 256;
/** A loop may need this many rounds more than there are ghosts before a state repeats. */
const EXTRA_ROUNDS = 3;
const SEARCH_SIZES = [256, 2048, 16_384];
const MAX_SEARCH_WORK = WORK_PER_SECOND / 4;

export class Replayer {
  /** `precision` holds what all atoms of the task need. */
  constructor(
    private readonly task: Task,
    private readonly precision: Precision,
    private readonly budget: Budget,
  ) {}

  decide(model: Model, question: Question): Decision {
    return new Checker(model.kripke(), this.task.fairness, this.budget).decide(question);
  }

  /** Looks for a real run where a decision has none, and for a shorter one where it may not have the shortest. */
  bestEvidence(given: Evidence, question: Question): Evidence {
    const { suspects } = given.decision;
    let best = given;
    const consider = (model: Model): boolean => {
      const decision = this.decide(model, question);
      if (decision.path === undefined) return false;
      if (![decision.verdict, 'unknown'].includes(best.decision.verdict)) {
        throw new Error('a replay contradicts its model');
      }
      if (lengthOf(decision.path) < lengthOf(best.decision.path)) best = { decision, model };
      return true;
    };
    for (const suspect of suspects) {
      const run = runAlong(given.model.space, suspect);
      const replayed = run && this.replay(run, question);
      if (replayed && consider(replayed.model)) break;
    }
    const { verdict, path } = best.decision;
    const mayBeShorter =
      path?.loopStart === undefined && suspects.some((suspect) => lengthOf(suspect) < lengthOf(path));
    if (verdict === 'unknown' || !mayBeShorter) return best;
    const search = new Model(
      this.task.program,
      this.task.atoms,
      { ...wholePrecision(this.precision, 0), ghosts: Infinity },
      this.budget,
    );
    search.space.machine.plan.maxRuns = affordableRuns(0);
    const end = this.budget.work + MAX_SEARCH_WORK;
    for (const size of SEARCH_SIZES) {
      withinSize(() => search.explore(size, undefined, () => this.budget.work > end));
      if (consider(search)) return best;
    }
    return { ...best, mayBeShorter: true };
  }

  /** A model that follows the run, and the states along it; nothing if the run is spurious. */
  replay({ moves: given, loopStart }: Run, question: Question): { model: Model; path: Path } | undefined {
    const { task, precision, budget } = this;
    const whole = wholePrecision(precision, given.length);
    const model = new Model(task.program, task.atoms, whole, budget);
    const { space } = model;
    space.machine.plan.maxRuns = affordableRuns(budget.work);
    const moves = task.program.hasMaps ? this.withKeyAnswers(given, whole, question) : given;
    const states = moves && replay(space, moves);
    if (!states) return undefined;
    // A loop that computes never repeats a whole path condition, so from here on it forgets as the model did.
    space.stepper.remember(
      precision,
      0,
      1 + states.reduce((most, state) => Math.max(most, space.rowOf(state)[DATA]), 0),
    );
    const loop =
      loopStart === undefined ? [] : given.slice(loopStart).map(({ thread, answers }) => ({ thread, answers }));
    for (
      let round = 0, state: number | undefined = last(states);
      state !== undefined && loop.length > 0 && round < precision.ghosts + EXTRA_ROUNDS;
      round++
    ) {
      const before = space.size;
      for (const move of loop) state = state === undefined ? undefined : movesLike(space, state, move).at(-1)?.target;
      if (space.size === before) break;
    }
    const end = budget.work + MAX_SEARCH_WORK;
    const needed = space.size;
    const isRunEnough =
      invariantOf(question.formula) !== undefined && (question.isBuiltIn || task.fairness.length === 0);
    // A step beside the run may be too large, and then the model just ends there.
    withinSize(() =>
      model.explore(
        needed + (isRunEnough ? 0 : EXTRA_STATES),
        undefined,
        () => model.explored >= needed && budget.work > end,
      ),
    );
    space.machine.plan.maxRuns = MAX_RUNS;
    return { model, path: loopStart === undefined ? { states } : { states: states.slice(0, -1), loopStart } };
  }

  /** The search for them has a space of its own, so that its dead ends are no part of the model. */
  private withKeyAnswers(moves: readonly Move[], whole: Precision, { formula }: Question): Move[] | undefined {
    const space = new StateSpace(this.task.program, whole, this.budget);
    const atom = invariantOf(formula);
    const holds = atom === undefined ? undefined : new StateFormulas(space).compile(this.task.atoms[atom].condition);
    const breaking = holds && realised(space, moves, (state, count) => count < moves.length || holds(state) === NO);
    return breaking ?? realised(space, moves);
  }
}

function lengthOf(path: Path | undefined): number {
  return path?.states.length ?? Infinity;
}
