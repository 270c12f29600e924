import { describeDefines, type Defines, type ModelSummary } from '../../evidence/results.js';
import { InputError } from '../../language/syntax/diagnostic.js';
import { WORK_PER_SECOND } from '../../support/budget.js';
import { cached, last, present, runsOf } from '../../support/collections.js';
import { listed } from '../../support/wording.js';
import { HEAD_START, SIDE_WEIGHT, type Shortfall } from '../scheduling/engine.js';
import type { Goal } from '../scheduling/goal.js';
import { Job } from '../scheduling/job.js';
import { Scheduler, type Weighted } from '../scheduling/scheduler.js';
import type { Verification } from '../scheduling/verification.js';
import { instanceOf, sizesFrom } from './instances.js';

/** The work that small sizes get, beyond that of the other engines. */
const ALLOWANCE = 2 * WORK_PER_SECOND;
/** A size that takes this much no longer holds up the next, and the one after that waits twice as long. */
const WORK_ALONE = WORK_PER_SECOND / 2;
const MAX_SIZES = 64;
/** Of making an instance, beside what that spends itself. */
const INSTANCE_WORK = WORK_PER_SECOND / 200;

interface Trial {
  readonly defines: Defines;
  readonly verification: Verification;
  readonly startedAt: number;
}

/** The engine that checks one size after the other. It refutes what is claimed of all sizes, and proves nothing. */
export class SmallSizes extends Scheduler {
  private readonly sizes: Iterator<Defines, never>;
  private trials: Trial[] = [];
  private count = 0;
  private work = 0;
  private latest: Trial | undefined;
  private readonly unfair = new Set<Defines>();
  private readonly holdsFor = new Map<Goal, Defines[]>();

  /** `verify` sets engines to work on one size. */
  constructor(
    private readonly job: Job,
    private readonly verify: (job: Job) => Verification,
  ) {
    super(job.budget);
    this.sizes = sizesFrom(present(job.options.any));
    this.beginNext();
  }

  override weight(): number {
    if (this.work > ALLOWANCE + (this.budget.work - this.work)) return 0;
    return Math.min(
      this.counting(() => super.weight()),
      this.work < HEAD_START ? 1 : 4 * SIDE_WEIGHT,
    );
  }

  override advance(work: number): void {
    this.counting(() => super.advance(work));
  }

  override conclude(): void {
    super.conclude();
    for (const trial of this.trials) this.collect(trial, true);
  }

  shortfall(goal: Goal): Shortfall {
    const holdsFor = this.holdsFor.get(goal) ?? [];
    const clauses = [
      ...(holdsFor.length > 0 ? [`it holds for ${describeSizes(holdsFor)}`] : []),
      ...(this.unfair.size > 0 ? [`no run is fair for ${describeSizes([...this.unfair])}`] : []),
    ];
    return { holdsFor, reason: clauses.join('; ') || 'no size was decided' };
  }

  summary(): ModelSummary | undefined {
    return this.latest?.verification.report().model;
  }

  protected engines(): Weighted[] {
    for (;;) {
      this.trials = this.trials.filter((trial) => this.goesOn(trial));
      const newest = this.trials.at(-1);
      const isDue = !newest || this.work - newest.startedAt > WORK_ALONE * 2 ** (this.trials.length - 1);
      if (!isDue || !this.beginNext()) return this.trials.map(({ verification }, i) => [verification, 1 / (i + 1)]);
    }
  }

  private counting<Result>(work: () => Result): Result {
    const before = this.budget.work;
    const result = work();
    this.work += this.budget.work - before;
    return result;
  }

  private goesOn(trial: Trial): boolean {
    const { verification } = trial;
    const isOver = verification.weight() === 0;
    this.collect(trial, isOver);
    return !isOver && verification.job.properties.some(({ question }) => isWaiting(this.job.goalNamed(question.name)));
  }

  private collect(trial: Trial, isOver: boolean): void {
    const {
      defines,
      verification: { job },
    } = trial;
    // That one size has no fair run says nothing of the next.
    const fairRun = job.fairRun?.finding;
    if (fairRun?.verdict === 'holds') this.job.fairRun?.record(fairRun);
    else if (fairRun) this.unfair.add(defines);
    for (const own of job.properties) {
      const [goal, finding] = [this.job.goalNamed(own.question.name), own.established];
      // What holds for all sizes holds for this one.
      if (goal.finding?.verdict === 'holds') own.record(goal.finding);
      if (!finding || !goal.isOpen) continue;
      this.latest = trial;
      const sizes = cached(this.holdsFor, goal, () => []);
      if (finding.verdict === 'holds' && !sizes.includes(defines)) sizes.push(defines);
      if (finding.verdict === 'holds' || (!isOver && job.isShortening(own))) continue;
      goal.record({ ...finding, defines });
      goal.picture = own.picture;
    }
  }

  /** A size at which the program is not well-formed is an error if it is the least, and otherwise the last. */
  private beginNext(): boolean {
    const { job, budget } = this;
    const open = job.properties.filter(isWaiting);
    if (open.length === 0 || this.count >= MAX_SIZES) return false;
    const { value: defines } = this.sizes.next();
    budget.spend(INSTANCE_WORK);
    try {
      const task = instanceOf(
        job.task,
        defines,
        open.map(({ question }) => question.name),
        budget,
      );
      const verification = this.verify(new Job(task, budget, { wantsPictures: job.options.wantsPictures }));
      this.trials.push({ defines, verification, startedAt: this.work });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.count === 0) throw atLeastSize(error, defines);
      this.count = MAX_SIZES;
    }
    this.count++;
    return true;
  }
}

/** For a verdict, or for a fair run that makes it count. */
function isWaiting(goal: Goal): boolean {
  return !goal.established;
}

function atLeastSize({ diagnostic, notes }: InputError, defines: Defines): InputError {
  const [[name, value]] = Object.entries(defines);
  const advice = `; this is with ${describeDefines(defines)}, so if the program needs more, write '--any ${name}=${value + 1}'`;
  return new InputError({ ...diagnostic, message: diagnostic.message + advice }, notes);
}

/** `N = 1 to 5`, where that says it. */
function describeSizes(sizes: readonly Defines[]): string {
  const [name, ...others] = Object.keys(sizes[0]);
  if (others.length > 0) {
    return listed(
      sizes.map((each) => `(${describeDefines(each)})`),
      'and',
    );
  }
  const values = sizes.map((each) => each[name]).sort((a, b) => a - b);
  const runs = runsOf(values, (a, b) => b === a + 1).flatMap((run) =>
    run.length > 2 ? [`${run[0]} to ${last(run)}`] : run.map(String),
  );
  return `${name} = ${listed(runs, 'and')}`;
}
