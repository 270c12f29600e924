/** Draws conclusions about goals from models and runs. */
import type { Reduction, Rung } from '../../evidence/results.js';
import { pictureOf, type Picture } from '../../evidence/traces/picture.js';
import { Replayer, type Evidence } from '../../evidence/traces/replay.js';
import { traceOf, type Ending } from '../../evidence/traces/trace.js';
import { holdLive, type Holding } from '../../language/analysis/holding.js';
import type { Task } from '../../language/program/ir.js';
import { atomsOf, forEachSubformula, invariantOf } from '../../language/syntax/temporal.js';
import { HAS_FAIR_RUN, type Checker, type Decision, type Question } from '../../logic/temporal/checker.js';
import type { Model } from '../../models/abstraction/model.js';
import { runAlong, type Run } from '../../models/abstraction/moves.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import { plainInvariantOf } from '../../models/reduction/plan.js';
import type { Budget } from '../../support/budget.js';
import type { Path } from '../../support/kripke.js';
import type { Attempt } from '../enumeration/exploration.js';
import { findLosses } from '../enumeration/forgotten.js';
import { memoryOf } from '../enumeration/rungs.js';
import type { Goal } from './goal.js';
import { WORK_PER_SECOND } from './scheduler.js';

const SHORTENING_WORK = WORK_PER_SECOND / 3;

/** Where a conclusion comes from. */
export interface Origin {
  readonly rung: Rung;
  readonly reductions: readonly Reduction[];
}

export class Judge {
  private live: Holding | undefined;

  constructor(
    private readonly task: Task,
    /** The goal that some run is fair. It is never shown. */
    private readonly fairRun: Goal | undefined,
    private readonly wantsPictures: boolean,
    private readonly budget: Budget,
  ) {}

  /** What a model of all the task's atoms would remember on that rung. */
  precisionOf(rung: Rung, own?: Holding): Precision {
    const holding =
      rung.variables === 'all' && own ? own : (this.live ??= holdLive(this.task.program, this.task.atoms, this.budget));
    return { holding, ...memoryOf(rung) };
  }

  /** `checker` is absent for a model without edges. */
  examine(goal: Goal, attempt: Attempt, reductions: readonly Reduction[], checker: (() => Checker) | undefined): void {
    const { model, rung } = attempt;
    const origin = { rung, reductions };
    const precision = this.precisionOf(rung, model.space.precision.holding);
    const atom = invariantOf(goal.formula);
    const exception = atom === undefined ? undefined : model.firstExceptions[atom];
    if (atom !== undefined && exception === undefined) {
      if (model.isComplete) {
        this.conclude(goal, { decision: { verdict: 'holds', suspects: [] }, model }, origin, precision);
      } else if (reductions.length === 0 && model.space.pathTo(model.explored).states.length >= goal.traceLength) {
        this.markShortest(goal);
      }
      return;
    }
    const decision: Decision = checker?.().decide(goal.question) ?? {
      verdict: 'unknown',
      suspects: [model.space.pathTo(exception ?? 0)],
      isUnprovable: true,
    };
    const wantsRun = goal !== this.fairRun || decision.verdict === 'unknown';
    const evidence = wantsRun
      ? new Replayer(this.task, precision, this.budget).bestEvidence({ decision, model }, goal.question)
      : { decision, model };
    // Only a search that goes breadth first, one step at a time, can vouch for a shortest run.
    const keepsLengths = reductions.every((reduction) => reduction === 'symmetry');
    if (evidence.decision.verdict !== 'unknown') {
      this.conclude(
        goal,
        { ...evidence, mayBeShorter: evidence.mayBeShorter === true || !keepsLengths },
        origin,
        precision,
        evidence.model === model && reductions.length > 0,
      );
    }
    if (decision.isUnprovable || evidence.decision.verdict !== 'unknown') goal.hopeless.add(attempt);
    if (goal.finding) return;
    const losses = findLosses(model, this.atomsFor(goal), decision.suspects, this.budget);
    // A reduced model doubts more than it has forgotten, so the plain one knows better.
    if (losses.length > 0 && (reductions.length === 0 || goal.losses.length === 0)) goal.losses = losses;
  }

  decideWithReplay(model: Model, question: Question): Decision {
    const { ghosts, writes, numbers } = model.space.precision;
    const replayer = new Replayer(
      this.task,
      this.precisionOf({ index: 0, variables: 'live', ghosts, writes, numbers }),
      this.budget,
    );
    return replayer.bestEvidence({ decision: replayer.decide(model, question), model }, question).decision;
  }

  /** A run that seems to break an invariant. */
  consider(goal: Goal, run: Run, rung: Rung): void {
    const precision = this.precisionOf(rung);
    const replayer = new Replayer(this.task, precision, this.budget);
    const model = replayer.replay(run, goal.question)?.model;
    const decision = model && replayer.decide(model, goal.question);
    if (model && decision?.verdict === 'fails') {
      this.conclude(goal, { decision, model, mayBeShorter: true }, { rung, reductions: [] }, precision);
    }
  }

  private markShortest(goal: Goal): void {
    const { finding } = goal;
    if (!finding?.trace?.mayBeShorter) return;
    const trace = { ...finding.trace };
    delete trace.mayBeShorter;
    goal.finding = { ...finding, trace };
    if (trace.caveat === undefined) goal.shorteningUntil = 0;
  }

  private conclude(
    goal: Goal,
    { decision, model, mayBeShorter }: Evidence,
    origin: Origin,
    precision: Precision,
    isReduced = origin.reductions.length > 0,
  ): void {
    const { task, budget, fairRun } = this;
    const { verdict, path } = decision;
    if (verdict === 'unknown') return;
    if (goal.finding && goal.finding.verdict !== verdict) throw new Error('two models contradict each other');
    const isShown = goal !== fairRun;
    const run = isShown && path ? runAlong(model.space, path) : undefined;
    if (isShown && path && !run) return;
    if (!goal.finding || (run && run.moves.length + 1 < goal.traceLength)) {
      const ending = { ...(verdict === 'fails' && this.endingOf(goal)), guide: this.guideFor(goal, model, isReduced) };
      const told = run && traceOf(task.program, precision, run, ending, budget);
      if (goal.prefers(told)) {
        const isInDoubt = told !== undefined && plainInvariantOf(goal, task) !== undefined;
        if (isInDoubt && !goal.finding) goal.shorteningUntil = budget.work + SHORTENING_WORK;
        const own = isReduced ? undefined : { model, path };
        const picture = isShown && this.wantsPictures ? this.pictureFor(goal, own, run, precision) : undefined;
        const trace = isInDoubt ? { ...told, mayBeShorter: true as const } : told;
        goal.finding = { verdict, ...origin, trace, picture, evidence: run && { run, precision } };
      }
    }
    if (!mayBeShorter) this.markShortest(goal);
    // A counterexample that was replayed brings its fair continuation with it.
    if (
      fairRun &&
      !fairRun.finding &&
      !isReduced &&
      new Replayer(task, precision, budget).decide(model, HAS_FAIR_RUN).verdict === 'holds'
    ) {
      fairRun.finding = { verdict: 'holds', ...origin };
    }
  }

  /** Which write a read meets is left open by a move's answers, and may decide whether the run is evidence. */
  private guideFor(goal: Goal, { space }: Model, isReduced: boolean): Ending['guide'] {
    const { task, budget } = this;
    if (!task.program.hasMaps || plainInvariantOf(goal, task) !== undefined) return undefined;
    const conditions = this.atomsFor(
      goal,
      task.fairness.filter(({ isScheduling }) => !isScheduling),
    ).map((atom) => task.atoms[atom].condition);
    return { space: isReduced ? new StateSpace(task.program, space.precision, budget) : space, conditions };
  }

  private atomsFor({ formula, isBuiltIn }: Goal, fairness = this.task.fairness): number[] {
    return [...atomsOf(formula), ...(isBuiltIn ? [] : fairness.flatMap(({ atom, premise = atom }) => [atom, premise]))];
  }

  private endingOf({ formula }: Goal): Ending {
    const claimed = new Map<number, boolean>();
    forEachSubformula(
      formula,
      (node, isNegated) =>
        node.kind === 'atom' && claimed.set(node.atom, claimed.get(node.atom) === true || !isNegated),
    );
    return {
      atoms: [...claimed].map(([atom, isClaimed]) => ({ condition: this.task.atoms[atom].condition, isClaimed })),
    };
  }

  /** A reduced model is no picture of the program, so its run is made again. */
  private pictureFor(
    goal: Goal,
    own: { model: Model; path?: Path } | undefined,
    run: Run | undefined,
    precision: Precision,
  ): Picture | undefined {
    const shown = own ?? new Replayer(this.task, precision, this.budget).replay(run ?? { moves: [] }, goal.question);
    return shown && pictureOf(shown.model, own || run ? shown.path : undefined, this.task, this.budget);
  }
}
