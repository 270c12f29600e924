/** Decides whether two programs do the same. The whole pair finds differences, and slices of it help with proofs. */
import { Allowance } from '../../engines/enumeration/allowance.js';
import type { Enumeration } from '../../engines/enumeration/enumeration.js';
import { RandomRuns } from '../../engines/random-runs/random-runs.js';
import type { Engine } from '../../engines/scheduling/engine.js';
import type { Goal } from '../../engines/scheduling/goal.js';
import { Job } from '../../engines/scheduling/job.js';
import type { Weighted } from '../../engines/scheduling/scheduler.js';
import { Verification } from '../../engines/scheduling/verification.js';
import type { PropertyResult, Report } from '../../evidence/results.js';
import type { Property } from '../../language/program/ir.js';
import { selected, type Selection } from '../../language/program/selection.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import { WORK_PER_SECOND, type Budget, type LimitError } from '../../support/budget.js';
import { outOfStep, warningsFor } from './advice.js';
import { differenceOf } from './difference.js';
import { pairOf, type Output } from './pair.js';
import { NEVER_BOTH_TERMINATE, SAME_ENDING, SAME_RESULT, taskOf } from './questions.js';
import { outputsOf, type Side } from './sides.js';
import { inStepEnumeration, SliceProof } from './slice-proof.js';

export interface Comparing extends Selection {
  /** The outputs. Without it, every shared variable and map that either program assigns. */
  readonly on?: readonly string[];
}

/** Once what was asked is decided, the whole pair goes on up to this work, for a shorter trace and for its warning. */
const LEAST_WORK = WORK_PER_SECOND / 50;

export class Equivalence extends Verification {
  private readonly outputs: readonly Output[];
  private readonly whole: Enumeration;

  constructor(
    private readonly sides: readonly Side[],
    options: Comparing,
    budget: Budget,
  ) {
    const asked = [...selected([SAME_RESULT, SAME_ENDING], options)].sort().reverse();
    const names = outputsOf(sides, options.on ?? []);
    const pair = pairOf(sides, asked.includes(SAME_RESULT) ? names : []);
    const { outputs } = pair;
    const task = taskOf(pair, [...asked, NEVER_BOTH_TERMINATE], budget);
    const files = sides.map(({ program }) => program.source.name);
    const job: Job = new Job(task, budget, {
      unshown: [NEVER_BOTH_TERMINATE],
      tell: ({ isBuiltIn }, run, precision) =>
        differenceOf({ program: task.program, precision, run, outputs: isBuiltIn ? outputs : [], files }, budget),
    });
    // Once the two are known to differ in one way, the other is not worth a long wait.
    const allowance = new Allowance(() => (job.properties.some(({ finding }) => finding?.trace) ? 1 / 4 : 1));
    const whole = inStepEnumeration(job, allowance);
    const slices = (name: string, groups: (readonly Output[])[]): Engine[] =>
      asked.includes(name) ? [new SliceProof(job.goalNamed(name), pair, groups, budget, allowance)] : [];
    super(job, [
      whole,
      new RandomRuns(job),
      ...slices(SAME_ENDING, [[]]),
      ...slices(SAME_RESULT, [outputs]),
      ...slices(SAME_RESULT, outputs.length > 1 ? outputs.map((output) => [output]) : []),
    ]);
    [this.outputs, this.whole] = [outputs, whole];
  }

  override report(cutOff?: LimitError): Report {
    const report = super.report(cutOff);
    const results = report.properties.find(({ name }) => name === SAME_RESULT);
    const warnings = warningsFor(this.sides, {
      outputs: results && this.outputs,
      difference: results?.trace,
      differs: report.properties.some(({ trace }) => trace),
      neverEnds: this.job.goalNamed(NEVER_BOTH_TERMINATE).finding?.verdict === 'holds',
    });
    return { ...report, warnings };
  }

  /** Those about a model speak of the pair, which the user has not written. */
  protected override modelWarnings(): Warning[] {
    return [];
  }

  protected override engines(): Weighted[] {
    const isAnyOpen = this.job.properties.some(({ isShown, isOpen }) => isShown && isOpen);
    return isAnyOpen || this.budget.work <= LEAST_WORK ? super.engines() : [];
  }

  protected override resultOf(goal: Goal<Property>, cutOff?: LimitError): PropertyResult {
    // The two runs are told one after the other, so the length of the pair's is of no interest.
    goal.markShortest();
    const result = super.resultOf(goal, cutOff);
    if (result.verdict !== 'unknown' || cutOff) return result;
    return outOfStep(result, this.whole.notes.on(goal).losses, this.whole.obstacleFor(goal), this.sides);
  }
}
