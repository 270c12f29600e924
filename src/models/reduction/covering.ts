import type { Data } from '../../logic/euf/data.js';
import type { Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { WordTable } from '../../support/word-table.js';
import { DATA } from '../abstraction/rows.js';
import type { Frontier } from '../abstraction/state-space.js';
import type { Stepper } from '../abstraction/stepper.js';
import { CommonFacts } from './common-facts.js';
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
 *
 * If it `generalises`, two states of which neither covers the other give way to one that knows only what both do. That
 * state may not be reachable, but where a shallow invariant is enough, this finds it with one state for each place.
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
  private readonly common: CommonFacts | undefined;
  private readonly key: Int32Array;
  private readonly slots: Int32Array;

  constructor(
    private readonly stepper: Stepper,
    private readonly budget: Budget,
    generalises: boolean,
  ) {
    this.common = generalises ? new CommonFacts(stepper.data) : undefined;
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
    if (rivals.some((rival) => includes(features, rival.features) && this.isFound(rival.pattern, graph))) {
      this.covered++;
      return;
    }
    const weaker = this.generalised(row, graph, rivals);
    if (weaker) return this.add(weaker, parent);
    const pattern = this.patternOf(graph);
    for (const rival of rivals) {
      if (!includes(rival.features, features)) continue;
      rival.isCovered = this.isFound(pattern, rival.graph);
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

  /** A row that covers this one and a rival, if this one does not cover that rival itself. */
  private generalised(row: Int32Array, graph: number, rivals: readonly Candidate[]): Int32Array | undefined {
    const { data } = this.stepper;
    for (const rival of this.common ? rivals : []) {
      if (this.isFound(this.patternOf(graph), rival.graph)) continue;
      this.budget.spend(16 * data.cost);
      const common = this.common?.of(graph, rival.graph);
      if (common === undefined || common === graph) continue;
      if (![graph, rival.graph].every((each) => this.isFound(this.patternOf(common), each))) continue;
      if (this.isFound(this.patternOf(graph), common)) continue;
      data.load(row[DATA]);
      data.graphId = common;
      this.covered++;
      return row.with(DATA, data.save());
    }
    return undefined;
  }

  private patternOf(graph: number): Pattern {
    return cached(this.patterns, graph, () => new Pattern(this.opened(graph).graph));
  }

  private isFound(pattern: Pattern, graph: number): boolean {
    const data = this.opened(graph);
    this.budget.spend(data.cost >> 1);
    return pattern.isFoundIn(data);
  }

  private opened(graph: number): Data {
    const { data } = this.stepper;
    data.graphId = graph;
    data.open();
    return data;
  }
}

function includes(features: readonly [number, number], others: readonly [number, number]): boolean {
  return (others[0] & ~features[0]) === 0 && (others[1] & ~features[1]) === 0;
}
