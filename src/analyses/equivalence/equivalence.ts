/** Decides whether two programs do the same. The whole pair finds differences, and slices of it help with proofs. */
import { climb } from '../../engines/enumeration/climb.js';
import { WORK_PER_SECOND, type Share } from '../../engines/scheduling/scheduler.js';
import { Verification, type Settings } from '../../engines/scheduling/verification.js';
import type { PropertyResult, Report } from '../../evidence/results.js';
import type { Task } from '../../language/program/ir.js';
import { selected, type Selection } from '../../language/program/selection.js';
import { NO_PLANS } from '../../models/reduction/plan.js';
import { asLimit, type Budget } from '../../support/budget.js';
import { outOfStep, warningsFor } from './advice.js';
import { differenceOf } from './difference.js';
import { inStep } from './in-step.js';
import { pairOf, type Output, type Pair } from './pair.js';
import { NEVER_BOTH_TERMINATE, SAME_ENDING, SAME_RESULT, taskOf } from './questions.js';
import { outputsOf, type Side } from './sides.js';
import { sliced } from './slice.js';

export interface Comparing extends Selection {
  /** The outputs. Without it, every shared variable and map that either program assigns. */
  readonly on?: readonly string[];
}

/** What the whole pair may use before slices join it. */
const HEAD_START = WORK_PER_SECOND / 200;

/** The schedule is the only reduction. */
const IN_STEP: Settings = { reducer: inStep, plans: NO_PLANS };

/** A way to prove a property: slices that must all hold, taken one at a time. */
interface Route {
  readonly property: string;
  readonly remaining: (readonly Output[])[];
  current?: Verification;
}

export class Equivalence {
  private readonly pair: Pair;
  private readonly asked: readonly string[];
  private readonly task: Task;
  private readonly whole: Verification;
  private routes: Route[];
  private readonly proofs = new Map<string, Report>();
  private readonly traces = new Map<string, PropertyResult['trace']>();

  constructor(
    private readonly sides: readonly Side[],
    options: Comparing,
    private readonly budget: Budget,
  ) {
    this.asked = [...selected([SAME_RESULT, SAME_ENDING], options)].sort().reverse();
    const outputs = outputsOf(sides, options.on ?? []);
    const pair = (this.pair = pairOf(sides, this.asked.includes(SAME_RESULT) ? outputs : []));
    this.task = taskOf(pair, [...this.asked, NEVER_BOTH_TERMINATE], budget);
    this.whole = new Verification(this.task, budget, IN_STEP);
    this.routes = [
      { property: SAME_ENDING, remaining: [[]] },
      { property: SAME_RESULT, remaining: [pair.outputs] },
      ...(pair.outputs.length > 1
        ? [{ property: SAME_RESULT, remaining: pair.outputs.map((output) => [output]) }]
        : []),
    ].filter(({ property }) => this.asked.includes(property));
  }

  run(): Report {
    const limit = climb(this.budget, () => this.shares());
    const budget = this.budget.overtime();
    for (const name of this.asked) {
      const { run, precision } = this.whole.goalNamed(name).finding?.evidence ?? {};
      if (!run || !precision) continue;
      const files = this.sides.map(({ program }) => program.source.name);
      const outputs = name === SAME_RESULT ? this.pair.outputs : [];
      try {
        this.traces.set(name, differenceOf({ program: this.task.program, precision, run, outputs, files }, budget));
      } catch (error) {
        return this.report(asLimit(error).message);
      }
    }
    return this.report(limit?.message);
  }

  /** What is decided so far. It is safe after `run` was cut off. */
  report(stopReason?: string): Report {
    const { model, properties } = this.whole.report(stopReason);
    const results = properties.slice(0, this.asked.length).map((result): PropertyResult => {
      const { name, logic, formula } = result;
      const [proof, trace] = [this.proofs.get(name), this.traces.get(name)];
      if (proof && result.verdict === 'unknown') return { ...proof.properties[0], formula };
      if (result.verdict === 'fails') {
        return trace ? { ...result, trace } : { name, logic, formula, verdict: 'unknown', reason: stopReason };
      }
      return result.verdict === 'unknown' && !stopReason ? outOfStep(result, this.whole, this.sides) : result;
    });
    return {
      schema: 1,
      model: [...this.proofs.values()].at(-1)?.model ?? model,
      properties: results,
      warnings: warningsFor(this.sides, {
        outputs: this.asked.includes(SAME_RESULT) ? this.pair.outputs : undefined,
        difference: this.traces.get(SAME_RESULT),
        differs: this.traces.size > 0,
        neverEnds: this.whole.goalNamed(NEVER_BOTH_TERMINATE).finding?.verdict === 'holds',
      }),
    };
  }

  private isOpen(name: string): boolean {
    return this.whole.isOpen(this.whole.goalNamed(name));
  }

  /** Once what was asked is decided, the whole pair has a moment more for a shorter trace, and for its warning. */
  private shares(): Share[] {
    const { asked, budget } = this;
    const isAnyOpen = (): boolean => asked.some((name) => this.isOpen(name));
    if (!isAnyOpen() && budget.work > 4 * HEAD_START) return [];
    const own = this.whole.shares();
    if (own.length > 0 && budget.work < HEAD_START) return own;
    const others = this.routes.flatMap((route) => this.follow(route));
    return isAnyOpen() ? [...own, ...others] : own;
  }

  /** Moves on past the slices that hold. A route ends at one that does not. */
  private follow(route: Route): Share[] {
    const { property, remaining } = route;
    while (this.isOpen(property)) {
      route.current ??= this.verificationOf(property, remaining[0]);
      const shares = route.current?.proofShares() ?? [];
      if (shares.length > 0) return shares;
      const report = route.current?.report();
      if (report?.properties[0].verdict !== 'holds') break;
      route.current = undefined;
      remaining.shift();
      if (remaining.length > 0) continue;
      this.proofs.set(property, report);
      this.whole.withdraw(property);
    }
    this.routes = this.routes.filter((other) => other !== route);
    return [];
  }

  /** Nothing where it would only repeat the whole pair. */
  private verificationOf(property: string, outputs: readonly Output[]): Verification | undefined {
    const { pair, budget } = this;
    const criterion = {
      variables: outputs.flatMap(({ variables }) => variables),
      keepsLoops: property === SAME_ENDING,
    };
    const program =
      sliced(pair.program, criterion, budget) ?? (outputs.length < pair.outputs.length ? pair.program : undefined);
    return program && new Verification(taskOf({ ...pair, program, outputs }, [property], budget), budget, IN_STEP);
  }
}
