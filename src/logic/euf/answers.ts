import { LimitError } from '../../support/budget.js';
import { IntList } from '../../support/int-list.js';

/**
 * The answers that a run gave, open questions or not. Those about the keys of a map's writes are kept apart, since
 * which of them are asked depends on how many writes a state remembers.
 */
export interface Script {
  readonly answers: readonly boolean[];
  /** Without these, each way of answering them is tried. */
  readonly keyAnswers?: readonly boolean[];
}

/** Gives the answers of a single run. */
export type Coin = () => boolean;

/** How an open question is answered in the current run. REFUTED: yes has turned out contradictory. */
export const AFFIRMED = 0;
const DENIED = 1;
export const REFUTED = 2;

export const MAX_RUNS = 4_000_000;

/** The most runs that a search may give one step at once, when so much work has been done. So it starves no other. */
export function affordableRuns(work: number): number {
  return Math.min(MAX_RUNS, Math.max(65_536, work / 4));
}

/** Goes through the ways of answering a sequence of questions, depth first and yes before no. */
export class AnswerPlan {
  runs = 0;
  depth = 0;
  /** Whoever lowers this may try again with more: the runs so far have left nothing half done. */
  maxRuns = MAX_RUNS;
  private readonly answers = new IntList();
  private isRefuted = false;
  private coin: Coin | undefined;

  /** Whether no earlier run has given the answers so far. */
  get isOnNewGround(): boolean {
    return this.depth === this.answers.length;
  }

  begin(coin?: Coin): void {
    this.coin = coin;
    this.answers.length = this.runs = this.depth = 0;
    this.isRefuted = false;
  }

  /** Moves on to the next run, if there is one. */
  advance(): boolean {
    const { answers } = this;
    if (this.coin) return false;
    while (answers.length > 0 && answers.items[answers.length - 1] !== AFFIRMED) answers.length--;
    if (answers.length === 0) return false;
    if (++this.runs > this.maxRuns) {
      throw new LimitError('size', 'one step or state formula has over 4 million cases; split it into smaller ones');
    }
    answers.items[answers.length - 1] = this.isRefuted ? REFUTED : DENIED;
    this.depth = 0;
    this.isRefuted = false;
    return true;
  }

  next(): number {
    if (this.isOnNewGround) this.answers.push(this.coin?.() === false ? DENIED : AFFIRMED);
    return this.answers.items[this.depth++];
  }

  /** The answer just given is contradictory, so the other one will be no guess. */
  refute(): void {
    this.isRefuted = true;
  }
}
