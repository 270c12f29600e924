/** Turns what an engine has seen into findings. A run counts only once it has been replayed. */
import type { Rung } from '../../evidence/results.js';
import { pictureOf, type Picture } from '../../evidence/traces/picture.js';
import { Replayer, type Evidence } from '../../evidence/traces/replay.js';
import { traceOf, type Ending } from '../../evidence/traces/trace.js';
import type { Condition, Fairness } from '../../language/program/ir.js';
import { atomsOf, forEachSubformula } from '../../language/syntax/temporal.js';
import { HAS_FAIR_RUN } from '../../logic/temporal/checker.js';
import { runAlong, type Run } from '../../models/abstraction/moves.js';
import { StateSpace } from '../../models/abstraction/state-space.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import { plainInvariantOf, type Reduction } from '../../models/reduction/plan.js';
import { WORK_PER_SECOND } from '../../support/budget.js';
import type { Goal } from './goal.js';
import { FIRST_RUNG, type Job } from './job.js';

const SHORTENING_WORK = WORK_PER_SECOND / 3;

/** The model that evidence comes from. */
export interface Provenance {
  readonly rung: Rung;
  readonly reductions: readonly Reduction[];
  readonly precision: Precision;
  /** Whether the evidence is about that model, and it is a reduced one, as against a replay. */
  readonly isReduced?: boolean;
}

/** A run that seems to break an invariant. It is recorded if it really does. */
export function recordRun(job: Job, goal: Goal, run: Run): void {
  const precision = job.precisionOf(FIRST_RUNG);
  const replayer = new Replayer(job.task, precision, job.budget);
  const model = replayer.replay(run, goal.question)?.model;
  const decision = model && replayer.decide(model, goal.question);
  if (model && decision?.verdict === 'fails') {
    recordEvidence(job, goal, { decision, model, mayBeShorter: true }, { rung: FIRST_RUNG, reductions: [], precision });
  }
}

export function recordEvidence(job: Job, goal: Goal, evidence: Evidence, provenance: Provenance): void {
  const { task, budget, fairRun, options } = job;
  const { decision, model, mayBeShorter } = evidence;
  const { rung, reductions, precision, isReduced = false } = provenance;
  const { verdict, path } = decision;
  if (verdict === 'unknown') return;
  const finding = { verdict, rung, ...(reductions.length > 0 && { reductions }) };
  const run = goal.isShown && path ? runAlong(model.space, path) : undefined;
  if (goal.isShown && path && !run) return;
  const told =
    run && run.moves.length + 1 < goal.traceLength
      ? (options.tell?.(goal, run, precision) ??
        traceOf(task.program, precision, run, endingOf(job, goal, evidence, isReduced), budget))
      : undefined;
  const isInDoubt = told !== undefined && plainInvariantOf(goal, task) !== undefined;
  if (isInDoubt && !goal.finding) goal.shorteningUntil = budget.work + SHORTENING_WORK;
  const replayer = new Replayer(task, precision, budget);
  const draw = (): Picture | undefined => {
    // A reduced model is no picture of the program, so its run is made again.
    const shown = isReduced ? replayer.replay(run ?? { moves: [] }, goal.question) : { model, path };
    return shown && pictureOf(shown.model, run ? shown.path : undefined, task, budget);
  };
  if (goal.isShown && options.wantsPictures && goal.prefers(told)) goal.picture = draw();
  goal.record({ ...finding, ...(told && { trace: isInDoubt ? { ...told, mayBeShorter: true } : told }) });
  if (!mayBeShorter) goal.markShortest();
  // A counterexample that was replayed brings its fair continuation with it.
  if (fairRun?.isOpen && !isReduced && replayer.decide(model, HAS_FAIR_RUN).verdict === 'holds') {
    fairRun.record({ ...finding, verdict: 'holds' });
  }
}

/** The atoms that a verdict on a goal can depend on. */
export function atomsFor({ formula, isBuiltIn }: Goal, fairness: readonly Fairness[]): number[] {
  return [...atomsOf(formula), ...(isBuiltIn ? [] : fairness.flatMap(({ atom, premise = atom }) => [atom, premise]))];
}

function endingOf({ task, budget }: Job, goal: Goal, { decision, model }: Evidence, isReduced: boolean): Ending {
  const conditionOf = (atom: number): Condition => task.atoms[atom].condition;
  const claimed = new Map<number, boolean>();
  forEachSubformula(goal.formula, (node, isNegated) => {
    if (node.kind === 'atom' && decision.verdict === 'fails') {
      claimed.set(node.atom, claimed.get(node.atom) === true || !isNegated);
    }
  });
  const atoms = [...claimed].map(([atom, isClaimed]) => ({ condition: conditionOf(atom), isClaimed }));
  if (!task.program.hasMaps || plainInvariantOf(goal, task) !== undefined) return { atoms };
  // Which write a read meets is left open by a move's answers, and may decide whether the run is evidence.
  const fairness = task.fairness.filter(({ isScheduling }) => !isScheduling);
  const space = isReduced ? new StateSpace(task.program, model.space.precision, budget) : model.space;
  return { atoms, guide: { space, conditions: atomsFor(goal, fairness).map(conditionOf) } };
}
