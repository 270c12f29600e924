/** Turns the states of a model into diagrams. */
import { variableTerm } from '../../language/program/conditions.js';
import type { Data } from '../../logic/euf/data.js';
import type { Model } from '../../models/abstraction/model.js';
import { DATA, HAS_FAILED, TAG } from '../../models/abstraction/rows.js';
import { Covering } from '../../models/reduction/covering.js';
import { cached } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import { WordTable } from '../../support/word-table.js';
import { ALWAYS, NEVER, type Cases, type Diagrams } from './diagrams.js';
import type { FactTable } from './fact-table.js';

/** The cases that have come in are added to the diagrams once their tree is this large. */
const MAX_PREFIXES = 2 ** 16;
const ROOT = -1;

/** Those that have not failed, and that no other covers. Each is visited with its data loaded. */
export function forEachState({ space, explored }: Model, visit: (row: Int32Array) => void): void {
  const { frontier } = space.reductions;
  const load = (row: Int32Array): void => {
    if ((row[TAG] & HAS_FAILED) !== 0) return;
    space.data.load(row[DATA]);
    visit(row);
  };
  if (!(frontier instanceof Covering)) for (let state = 0; state < explored; state++) load(space.focus(state).row);
  else for (const row of [space.rowOf(0), ...frontier.remaining()]) load(row);
}

/** Gathers cases under numbered headings. Those that begin alike share their beginning from the start. */
export class Collector {
  private readonly gathered = new Map<number, Cases>();
  /** Pairs of a shorter prefix and a fact, or of ROOT and a heading. */
  private readonly prefixes = new WordTable(2);
  private readonly endings = new IntList();
  private readonly key = new Int32Array(2);
  /** The facts of the case in hand, in order. */
  private readonly current = new IntList();
  /** By slot and code. */
  private readonly slotFacts: Map<number, number>[];

  constructor(
    private readonly data: Data,
    private readonly table: FactTable,
    private readonly diagrams: Diagrams,
  ) {
    this.slotFacts = data.stored.map(() => new Map<number, number>());
  }

  addFact(fact: number): void {
    const { current, table } = this;
    current.push(fact);
    const { items } = current;
    let place = current.length - 1;
    for (; place > 0 && table.isBefore(fact, items[place - 1]); place--) items[place] = items[place - 1];
    items[place] = fact;
  }

  /** Adds what the loaded data have in these slots. */
  addSlots(slots: readonly number[]): void {
    const { data } = this;
    for (const slot of slots) {
      const code = data.slots[slot];
      if (code !== 0) this.addFact(this.slotFacts[slot].get(code) ?? this.newSlotFact(slot, code));
    }
  }

  finishCase(heading: number): void {
    const { current } = this;
    let prefix = this.extended(ROOT, heading);
    for (let i = 0; i < current.length; i++) prefix = this.extended(prefix, current.items[i]);
    this.endings.items[prefix] = ALWAYS;
    current.length = 0;
    if (this.prefixes.size > MAX_PREFIXES) this.flush();
  }

  finish(): ReadonlyMap<number, Cases> {
    this.flush();
    return this.gathered;
  }

  private newSlotFact(slot: number, code: number): number {
    const { data, table } = this;
    const [left, right] = [variableTerm(data.stored[slot]), data.known.termOf(code)];
    return cached(this.slotFacts[slot], code, () => table.numberOf({ kind: 'comparison', equal: true, left, right }));
  }

  private extended(prefix: number, fact: number): number {
    const { key, endings } = this;
    key[0] = prefix;
    key[1] = fact;
    const longer = this.prefixes.intern(key, 2);
    if (longer === endings.length) endings.push(NEVER);
    return longer;
  }

  /** A prefix is newer than those that it extends, so going backwards meets it with all its endings. */
  private flush(): void {
    const { diagrams, gathered } = this;
    const [{ words }, { items }] = [this.prefixes, this.endings];
    for (let prefix = this.prefixes.size - 1; prefix >= 0; prefix--) {
      const [shorter, fact] = [words[2 * prefix], words[2 * prefix + 1]];
      if (shorter !== ROOT) items[shorter] = diagrams.joined(fact, items[prefix], items[shorter]);
      else gathered.set(fact, diagrams.either(items[prefix], gathered.get(fact) ?? NEVER));
    }
    this.prefixes.clear();
    this.endings.length = 0;
  }
}
