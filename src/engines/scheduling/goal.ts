import type { Forgotten, PropertyResult, Reduction, Rung, Trace } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Property } from '../../language/program/ir.js';
import { NO_FAIR_RUN, type Question } from '../../logic/temporal/checker.js';
import type { Run } from '../../models/abstraction/moves.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import type { Attempt } from '../enumeration/exploration.js';
import { chiefLoss, describeForgotten } from '../enumeration/forgotten.js';

export interface Finding {
  readonly verdict: 'holds' | 'fails';
  readonly rung: Rung;
  readonly reductions: readonly Reduction[];
  readonly trace?: Trace;
  /** What the trace tells. */
  readonly evidence?: { readonly run: Run; readonly precision: Precision };
  readonly picture?: Picture;
}

/** A question, and what has been found out about it so far. */
export class Goal<Asked extends Question = Question> {
  finding: Finding | undefined;
  /** Until the budget's work reaches this, a trace that may not be a shortest one is worth searching on for. */
  shorteningUntil = 0;
  /** What a model forgot that it then needed: the first of each kind on one run. */
  losses: readonly Forgotten[] = [];
  /** Why this goal alone was given up. */
  refusal: string | undefined;
  /** The attempts that can never prove it. */
  readonly hopeless = new WeakSet<Attempt>();

  constructor(readonly question: Asked) {}

  get formula(): Asked['formula'] {
    return this.question.formula;
  }

  get isBuiltIn(): boolean {
    return this.question.isBuiltIn;
  }

  /** What another run must stay below to be of interest. Any run with integers is better than one without. */
  get traceLength(): number {
    const trace = this.finding?.trace;
    return trace && trace.caveat === undefined ? trace.steps.length : Infinity;
  }

  prefers(trace: Trace | undefined): boolean {
    const own = this.finding?.trace;
    if (!own || !trace) return !this.finding || trace !== undefined;
    const rank = ({ caveat }: Trace): number => Number(caveat !== undefined);
    return (rank(trace) - rank(own) || trace.steps.length - own.steps.length) < 0;
  }
}

/** `fairRun` must hold before a verdict under fairness means anything. `shortfall` says why a goal is still open. */
export function resultOf(
  goal: Goal<Property>,
  fairRun: Goal | undefined,
  shortfall: (goal: Goal) => string,
): PropertyResult {
  const { question, finding } = goal;
  const head = { name: question.name, logic: question.logic, formula: question.text };
  const unknown = (open: Goal, lead = ''): PropertyResult => {
    const forgotten = open.refusal === undefined ? chiefLoss(open.losses) : undefined;
    const reason = lead + (forgotten ? `${describeForgotten(forgotten)}; ` : '') + (open.refusal ?? shortfall(open));
    return { ...head, verdict: 'unknown', reason, ...(forgotten && { forgotten }) };
  };
  const needed = question.isBuiltIn ? undefined : fairRun;
  if (needed?.finding?.verdict === 'fails') return { ...head, verdict: 'unknown', reason: NO_FAIR_RUN };
  if (!finding) return unknown(goal);
  if (needed && !needed.finding) return unknown(needed, 'it is not known whether any run is fair: ');
  const { verdict, rung, reductions, trace } = finding;
  return { ...head, verdict, rung, ...(reductions.length > 0 && { reductions }), ...(trace && { trace }) };
}
