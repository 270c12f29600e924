import type { InductionStep } from '../../evidence/results.js';
import type { Property } from '../../language/program/ir.js';
import type { ResolvedProgram } from '../../language/resolution/resolve.js';
import { invariantOf, type Temporal } from '../../language/syntax/temporal.js';
import { Terms } from '../../logic/smt/terms.js';
import { describeObstacle, Unsupported, type Obstacle, type Safety } from '../../models/symbolic/system.js';
import { SymbolicSystem } from '../../models/symbolic/translation.js';
import { asLimit, WORK_PER_SECOND, type LimitError } from '../../support/budget.js';
import { counted } from '../../support/wording.js';
import { HEAD_START, SIDE_WEIGHT, type Engine, type Shortfall } from '../scheduling/engine.js';
import type { Goal } from '../scheduling/goal.js';
import type { Job } from '../scheduling/job.js';
import type { Cube } from './cube.js';
import { inductionStepFor } from './induction-step.js';
import { printLemma } from './printer.js';
import { Recheck } from './recheck.js';
import { LemmaSearch, type Claim } from './search.js';

/** Lemmas that are inductive together, and have been checked to be. */
export interface LemmaProof {
  readonly system: SymbolicSystem;
  readonly safety: Safety;
  readonly lemmas: readonly Cube[];
}

/** At full weight beside the enumeration, which may be all that a program needs. */
const FIRST_WORK = WORK_PER_SECOND / 4;
/** From this many members on the enumeration seldom finishes, and the lemmas keep their full weight. */
const LARGE_FAMILY = 8;
/** The work that it gets at a fixed size, beyond its share of the other engines', and at any size. */
const ALLOWANCE = { fixed: WORK_PER_SECOND, any: 8 * WORK_PER_SECOND };

/** The engine that proves invariants with quantified lemmas, whatever the number of members and of cells. */
export class LemmaEngine implements Engine {
  readonly delay: number;
  readonly proofs = new Map<Goal, LemmaProof>();
  private search: LemmaSearch | undefined;
  private recheck: Recheck | undefined;
  /** The goals that it works on, in turn. */
  private readonly queue = new Map<Goal<Property>, Claim | undefined>();
  /** Why it has left the others. */
  private readonly reasons = new Map<Goal, string>();
  private readonly steps = new Map<Goal, InductionStep | undefined>();
  private work = 0;

  constructor(
    private readonly job: Job,
    private readonly program: ResolvedProgram,
  ) {
    this.delay = job.options.any ? 0 : 2 * HEAD_START;
    for (const goal of job.properties) if (isAboutEachState(goal.formula)) this.queue.set(goal, undefined);
  }

  weight(): number {
    for (const goal of this.queue.keys()) if (!goal.isOpen) this.queue.delete(goal);
    if (this.queue.size === 0) return 0;
    return this.work < FIRST_WORK ? 1 : this.share;
  }

  advance(work: number): void {
    const { budget } = this.job;
    const before = budget.work;
    try {
      while (budget.work < before + work && this.queue.size > 0) this.takeTurn();
    } catch (error) {
      if (!(error instanceof Unsupported) && asLimit(error).limit !== 'size') throw error;
      const cause = error instanceof Unsupported ? describeObstacle(error) : asLimit(error).message;
      for (const goal of this.queue.keys()) this.giveUp(goal, `lemmas cannot be sought, since ${cause}`);
    }
    this.work += budget.work - before;
  }

  shortfall(goal: Goal, cutOff?: LimitError): Shortfall | undefined {
    const { any } = this.job.options;
    const [reason, inductionStep] = [this.reasons.get(goal), this.steps.get(goal)];
    if (reason !== undefined) return { reason, ...(inductionStep && { inductionStep }) };
    if (!any || goal === this.job.fairRun) return undefined;
    if (!cutOff || !this.queue.has(goal as Goal<Property>)) {
      return { reason: "only assertions, no_deadlock and 'G p' are proved for any size" };
    }
    const [cause, ...advice] = cutOff.message.split('; ');
    return {
      reason: [`${cause} after ${counted(this.search?.assumed.length ?? 0, 'candidate lemma')}`, ...advice].join('; '),
    };
  }

  private takeTurn(): void {
    const { job, queue } = this;
    const search = (this.search ??= new LemmaSearch(
      new SymbolicSystem(this.program, job.options.any ?? {}, new Terms(job.budget)),
      job.budget,
    ));
    const [[goal, known]] = queue;
    const safety = search.system.properties.get(goal.question.name);
    if (!safety) return void queue.delete(goal);
    if (!('violations' in safety)) {
      return this.giveUp(goal, `lemmas cannot be sought, since ${describeObstacle(safety)}`);
    }
    const claim = known ?? search.claimOf(safety);
    const standing = search.advance(claim);
    queue.delete(goal);
    if (standing.kind === 'proved') this.confirm(goal, { system: search.system, safety, lemmas: standing.lemmas });
    else if (standing.kind === 'stuck' || this.isOverAllowance) {
      this.explain(goal, safety, search, standing.kind === 'stuck');
    } else queue.set(goal, claim);
  }

  private get share(): number {
    const sizes = [...(this.search?.system.signature.sizes.values() ?? [])];
    return sizes.some(({ isFixed, least }) => !isFixed || least >= LARGE_FAMILY) ? 1 : SIDE_WEIGHT;
  }

  /** Where a time limit is given, a proof for any size may use all of it. */
  private get isOverAllowance(): boolean {
    const { budget, options } = this.job;
    if (options.any) return budget.limits.timeout === undefined && this.work > ALLOWANCE.any;
    return this.work > ALLOWANCE.fixed + this.share * (budget.work - this.work);
  }

  private confirm(goal: Goal<Property>, proof: LemmaProof): void {
    this.recheck ??= new Recheck(proof.system, this.job.budget);
    if (!this.recheck.proves(proof.lemmas, proof.safety)) {
      return this.giveUp(goal, 'the lemmas that were found did not pass a second check');
    }
    this.proofs.set(goal, proof);
    goal.record({ verdict: 'holds', lemmas: proof.lemmas.length });
  }

  private explain(goal: Goal<Property>, safety: Safety, search: LemmaSearch, isStuck: boolean): void {
    const { system } = search;
    const [approximation] = system.signature.approximations as (Obstacle | undefined)[];
    const causes = [
      isStuck ? 'no lemmas were found that prove it' : 'the search for lemmas was given up',
      ...(approximation ? [`${describeObstacle(approximation)}, which lemmas cannot follow`] : []),
    ];
    this.giveUp(goal, causes.join(', and '));
    const proved = search.established();
    const step = inductionStepFor(safety, [...new Set([...proved, ...search.ranges])], system, this.job.budget);
    const lemmas = proved
      .filter((lemma) => !search.ranges.includes(lemma))
      .map((lemma) => printLemma(lemma, system).formula)
      .sort((a, b) => a.length - b.length);
    this.steps.set(goal, step && { ...step, lemmas });
  }

  private giveUp(goal: Goal<Property>, reason: string): void {
    this.queue.delete(goal);
    this.reasons.set(goal, reason);
  }
}

/** `G p` or `AG p`, or a conjunction of those. */
export function isAboutEachState(formula: Temporal): boolean {
  return formula.kind === 'and'
    ? formula.operands.every(isAboutEachState)
    : formula.kind === 'atom' || invariantOf(formula) !== undefined;
}
