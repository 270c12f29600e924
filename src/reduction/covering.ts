import { DATA } from '../abstraction/rows.js';
import type { Frontier } from '../abstraction/state-space.js';
import type { Stepper } from '../abstraction/stepper.js';
import type { Budget } from '../support/budget.js';
import { cached } from '../support/collections.js';
import { WordTable } from '../support/word-table.js';
import { featuresOf, Pattern } from './pattern.js';

interface Candidate {
  /** Its number among the rows that were found. */
  readonly ticket: number;
  readonly parent: number;
  readonly graph: number;
  readonly features: readonly [number, number];
  readonly pattern: Pattern;
  isCovered: boolean;
}

/**
 * Leaves out a state that knows all that another at the same locations knows: whatever it can reach, the other can
 * reach something that knows no more. The weakest are explored first, since they cover the most. What is left says that
 * something always holds, and nothing of what may happen when.
 */
export class Covering implements Frontier {
  /** How many of the states that were found another one has covered. */
  covered = 0;
  private readonly found: WordTable;
  /** Rows without their graph, and for each the states that no other covers. */
  private readonly places: WordTable;
  private readonly weakest: Candidate[][] = [];
  private readonly patterns = new Map<number, Pattern>();
  /** A queue for each weight. */
  private readonly queues: ({ waiting: Candidate[]; next: number } | undefined)[] = [];
  private readonly key: Int32Array;
  private readonly slots: Int32Array;

  constructor(
    private readonly stepper: Stepper,
    private readonly budget: Budget,
  ) {
    this.slots = stepper.data.slotWords;
    this.key = new Int32Array(stepper.row.length + this.slots.length);
    this.found = new WordTable(stepper.row.length);
    this.places = new WordTable(this.key.length);
  }

  get foundCount(): number {
    return this.found.size;
  }

  add(row: Int32Array, parent: number): void {
    const { data } = this.stepper;
    const before = this.found.size;
    const ticket = this.found.intern(row, row.length);
    if (ticket < before) return;
    data.load(row[DATA]);
    const rivals = (this.weakest[this.placeOf(row)] ??= []);
    const graph = data.graphId;
    const features = featuresOf(data.open());
    this.budget.spend(4 * data.cost + (rivals.length >> 2));
    if (rivals.some((rival) => includes(features, rival.features) && this.isFound(rival.pattern))) {
      this.covered++;
      return;
    }
    const pattern = cached(this.patterns, graph, () => new Pattern(data.graph));
    for (const rival of rivals) {
      if (!includes(rival.features, features)) continue;
      data.graphId = rival.graph;
      data.open();
      rival.isCovered = this.isFound(pattern);
      this.covered += Number(rival.isCovered);
    }
    const candidate = { ticket, parent, graph, features, pattern, isCovered: false };
    const kept = rivals.filter(({ isCovered }) => !isCovered);
    rivals.splice(0, rivals.length, candidate);
    for (const rival of kept) rivals.push(rival);
    (this.queues[pattern.weight] ??= { waiting: [], next: 0 }).waiting.push(candidate);
  }

  take(): { row: Int32Array; parent: number } | undefined {
    for (const queue of this.queues) {
      while (queue && queue.next < queue.waiting.length) {
        const { ticket, parent, isCovered } = queue.waiting[queue.next++];
        if (!isCovered) return { row: this.rowOf(ticket), parent };
      }
    }
    return undefined;
  }

  /** The rows that no other covers. */
  *remaining(): Generator<Int32Array> {
    for (const rivals of this.weakest) for (const { ticket } of rivals) yield this.rowOf(ticket);
  }

  private rowOf(ticket: number): Int32Array {
    return this.found.words.subarray(this.found.startOf(ticket), this.found.startOf(ticket + 1));
  }

  private placeOf(row: Int32Array): number {
    const { key } = this;
    key.set(row);
    key.set(this.slots, row.length);
    key[DATA] = 0;
    return this.places.intern(key, key.length);
  }

  private isFound(pattern: Pattern): boolean {
    const { data } = this.stepper;
    this.budget.spend(data.cost >> 1);
    return pattern.isFoundIn(data);
  }
}

function includes(features: readonly [number, number], others: readonly [number, number]): boolean {
  return (others[0] & ~features[0]) === 0 && (others[1] & ~features[1]) === 0;
}
