import type { PropertyResult, Trace } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Question } from '../../logic/temporal/checker.js';

/** A verdict, and the evidence for it. */
export interface Finding extends Pick<PropertyResult, 'rung' | 'reductions' | 'trace' | 'lemmas' | 'defines'> {
  readonly verdict: 'holds' | 'fails';
}

/** A question, and what the engines have found out about it so far. */
export class Goal<Asked extends Question = Question> {
  finding: Finding | undefined;
  /** Of the finding's run, if pictures are wanted. */
  picture: Picture | undefined;
  /** Until the budget's work reaches this, a trace that may not be a shortest one is worth searching on for. */
  shorteningUntil = 0;

  constructor(
    readonly question: Asked,
    /** One that is not shown needs no trace. */
    readonly isShown = true,
    /** The goal that some run is fair, if a verdict on this one means nothing without it. */
    readonly fairRun?: Goal,
  ) {}

  get formula(): Asked['formula'] {
    return this.question.formula;
  }

  get isBuiltIn(): boolean {
    return this.question.isBuiltIn;
  }

  get isOpen(): boolean {
    return !this.finding && this.fairRun?.finding?.verdict !== 'fails';
  }

  /** The finding, once it can be relied on. */
  get established(): Finding | undefined {
    return this.fairRun && this.fairRun.finding?.verdict !== 'holds' ? undefined : this.finding;
  }

  /** What another run must stay below to be of interest. Any run with integers is better than one without. */
  get traceLength(): number {
    const trace = this.finding?.trace;
    return trace && trace.caveat === undefined ? trace.steps.length : Infinity;
  }

  /** Keeps the first finding, or one with a better trace. */
  record(finding: Finding): void {
    const own = this.finding;
    if (own && own.verdict !== finding.verdict) throw new Error('two searches contradict each other');
    if (this.prefers(finding.trace)) this.finding = finding;
  }

  prefers(trace: Trace | undefined): boolean {
    const own = this.finding?.trace;
    if (!own || !trace) return !this.finding || trace !== undefined;
    const rank = ({ caveat }: Trace): number => Number(caveat !== undefined);
    return (rank(trace) - rank(own) || trace.steps.length - own.steps.length) < 0;
  }

  /** No run is shorter than the one found. */
  markShortest(): void {
    const { finding } = this;
    if (!finding?.trace?.mayBeShorter) return;
    const trace = { ...finding.trace };
    delete trace.mayBeShorter;
    this.finding = { ...finding, trace };
    if (trace.caveat === undefined) this.shorteningUntil = 0;
  }
}
