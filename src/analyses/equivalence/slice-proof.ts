import type { Allowance } from '../../engines/enumeration/allowance.js';
import { Enumeration } from '../../engines/enumeration/enumeration.js';
import { HEAD_START, type Engine } from '../../engines/scheduling/engine.js';
import type { Goal } from '../../engines/scheduling/goal.js';
import { Job } from '../../engines/scheduling/job.js';
import type { ModelSummary } from '../../evidence/results.js';
import type { Property } from '../../language/program/ir.js';
import { NO_PLANS } from '../../models/reduction/plan.js';
import type { Budget } from '../../support/budget.js';
import { inStep } from './in-step.js';
import type { Output, Pair } from './pair.js';
import { SAME_ENDING, taskOf } from './questions.js';
import { sliced } from './slice.js';

/** The schedule is the only reduction. */
export function inStepEnumeration(job: Job, allowance: Allowance): Enumeration {
  return new Enumeration(job, { reducer: inStep, planner: NO_PLANS, allowance });
}

/** The engine that proves a property of a pair from slices that must all hold, one after the other. */
export class SliceProof implements Engine {
  readonly delay = HEAD_START / 10;
  private current: Enumeration | undefined;
  private model: ModelSummary | undefined;

  constructor(
    private readonly goal: Goal<Property>,
    private readonly pair: Pair,
    /** The outputs of each slice that has yet to hold. */
    private remaining: readonly (readonly Output[])[],
    private readonly budget: Budget,
    private readonly allowance: Allowance,
  ) {}

  weight(): number {
    if (!this.goal.isOpen || this.remaining.length === 0) return 0;
    return this.current?.weight() || 1;
  }

  /** Making a slice takes a turn too, or hundreds of small ones would crowd out the whole pair. */
  advance(work: number): void {
    const enumeration = (this.current ??= this.enumerationOf(this.remaining[0]));
    if (enumeration?.weight()) enumeration.advance(work);
    if (enumeration?.weight()) return;
    const finding = enumeration?.job.properties[0].finding;
    this.current = undefined;
    this.remaining = finding?.verdict === 'holds' ? this.remaining.slice(1) : [];
    if (finding?.verdict !== 'holds' || this.remaining.length > 0) return;
    this.goal.record(finding);
    this.model = enumeration?.summary();
  }

  summary(): ModelSummary | undefined {
    return this.model;
  }

  /** Nothing where it would only repeat the whole pair. */
  private enumerationOf(outputs: readonly Output[]): Enumeration | undefined {
    const { pair, budget } = this;
    const { name } = this.goal.question;
    const criterion = { variables: outputs.flatMap(({ variables }) => variables), keepsLoops: name === SAME_ENDING };
    const program =
      sliced(pair.program, criterion, budget) ?? (outputs.length < pair.outputs.length ? pair.program : undefined);
    const task = program && taskOf({ ...pair, program, outputs }, [name], budget);
    return task && inStepEnumeration(new Job(task, budget, { unshown: [name] }), this.allowance);
  }
}
