import type { Vocabulary } from '../../language/program/ir.js';
import type { BitSet } from '../../support/bit-set.js';
import { range } from '../../support/collections.js';
import { WordTable } from '../../support/word-table.js';
import { CongruenceGraph } from './congruence-graph.js';
import { Forgetter } from './forget.js';
import { GraphStore } from './graph-store.js';
import { KnownValues } from './known-values.js';
import { Arithmetic } from './theories/arithmetic.js';
import { FreshValues } from './theories/fresh.js';
import { Maps } from './theories/maps.js';
import { Order } from './theories/order.js';

export const NO_SLOT = -1;

/** The variables that states hold at some point, and those that they always do. */
export interface Usage {
  readonly ever: BitSet;
  readonly always: BitSet;
}

/**
 * The data of one state, and the store of all. A variable with a known value has its code in a slot, and any other is in
 * the graph. The graph is loaded only when it is needed, which most steps of a protocol never do.
 *
 * A *value* is a class, or the negative of a code.
 */
export class Data {
  readonly known: KnownValues;
  readonly order: Order;
  readonly arithmetic: Arithmetic;
  readonly fresh: FreshValues;
  readonly maps: Maps;
  /** By variable. */
  readonly slotOf: Int32Array;
  readonly slots: Uint16Array;
  /** The variables of the slots that are stored, which come first. */
  readonly stored: readonly number[];
  /** As it was last left: see `open`. */
  readonly graph: CongruenceGraph;
  /** The id of the graph, and then the slots. */
  private readonly words: Int32Array;
  private readonly width: number;
  private readonly table: WordTable;
  private readonly graphs: GraphStore;
  private readonly forgetter: Forgetter;
  private readonly passing: readonly number[];
  private id = -1;
  private loadedGraph = -1;
  private isOpen = false;
  private haveSlotsChanged = false;

  /** Without `usage`, everything is in the graph. */
  constructor(vocabulary: Vocabulary, usage?: Usage) {
    const { variables, symbols, sorts } = vocabulary;
    const graph = (this.graph = new CongruenceGraph(vocabulary));
    this.known = new KnownValues(vocabulary);
    this.order = new Order(graph);
    this.arithmetic = new Arithmetic(graph, this.order);
    this.fresh = new FreshValues(graph);
    this.maps = new Maps(graph);
    graph.theories = [
      ...(vocabulary.hasMaps ? [this.maps] : []),
      ...(symbols.some(({ role }) => role === 'operator') ? [this.arithmetic] : []),
      ...(vocabulary.hasOrder ? [this.order] : []),
      ...(sorts.withFresh.size > 0 ? [this.fresh] : []),
    ];
    this.graphs = new GraphStore(vocabulary);
    this.forgetter = new Forgetter(graph);

    const codes = usage ? [...this.known.constantCodes] : [];
    const slotted = range(usage ? variables.length : 0).filter((variable) => {
      const { kind, select } = variables[variable];
      return kind !== 'constant' && select === undefined && sorts.withKnown.has(sorts.ofVariables[variable]);
    });
    this.stored = slotted.filter((variable) => usage?.ever.has(variable));
    this.passing = this.stored.filter((variable) => !usage?.always.has(variable));
    this.width = 1 + Math.ceil(this.stored.length / 2);
    this.table = new WordTable(this.width);
    const others = [
      ...slotted.filter((variable) => !usage?.ever.has(variable)),
      ...codes.map(([constant]) => constant),
    ];
    this.words = new Int32Array(this.width + others.length);
    this.slots = new Uint16Array(this.words.buffer, 4);
    this.slotOf = new Int32Array(variables.length).fill(NO_SLOT);
    this.stored.forEach((variable, i) => (this.slotOf[variable] = i));
    others.forEach((variable, i) => (this.slotOf[variable] = 2 * (this.width - 1) + i));
    for (const [constant, code] of codes) this.slots[this.slotOf[constant]] = code;
  }

  /** Whether something since the last `load` depended on what was forgotten. */
  get isInexact(): boolean {
    return this.isOpen && this.graph.inexact;
  }

  /** Whether anything was learned or written since then. */
  get hasChanged(): boolean {
    return this.haveSlotsChanged || (this.isOpen && this.graph.changed);
  }

  /** About how much work the graph has been since then. */
  get cost(): number {
    if (!this.isOpen) return 0;
    const { boundCount, entries, disequalities, orderings, theories, logs } = this.graph;
    const size = 2 + (boundCount >> 3) + 2 * entries.length + (disequalities.length >> 1) + orderings.length;
    return size * (1 + theories.length) + logs.reduce((sum, { writes }) => sum + 16 + 4 * writes.length, 0);
  }

  /** What is known before the program starts. */
  start(): void {
    this.slots.fill(0, 0, this.stored.length);
    this.graph.start();
    this.isOpen = true;
    this.id = this.loadedGraph = -1;
  }

  load(id: number): void {
    this.isOpen = false;
    if (id === this.id && !this.haveSlotsChanged) return;
    const { words, width } = this;
    const all = this.table.words;
    if (width === 1) words[0] = id;
    else for (let i = 0; i < width; i++) words[i] = all[id * width + i];
    this.id = id;
    this.haveSlotsChanged = false;
  }

  /** The graph, ready for use. */
  open(): CongruenceGraph {
    const { graph } = this;
    if (this.isOpen) return graph;
    if (this.loadedGraph !== this.words[0] || graph.changed || graph.inexact) this.graphs.load(this.words[0], graph);
    this.loadedGraph = this.words[0];
    this.isOpen = true;
    return graph;
  }

  /** The graph with the values of the slots in it too. */
  openWhole(): CongruenceGraph {
    const graph = this.open();
    this.stored.forEach((variable, slot) => {
      if (this.slots[slot] !== 0) graph.write(variable, this.classOf(-this.slots[slot]));
    });
    return graph;
  }

  read(variable: number): number {
    const slot = this.slotOf[variable];
    return slot !== NO_SLOT && this.slots[slot] !== 0 ? -this.slots[slot] : this.open().read(variable);
  }

  write(variable: number, value: number): void {
    const slot = this.slotOf[variable];
    if (slot === NO_SLOT) return this.open().write(variable, this.classOf(value));
    if (value >= 0) this.open().write(variable, this.graph.current(value));
    else if (this.slots[slot] === 0) this.open().unbind(variable);
    const code = value < 0 ? -value : 0;
    if (this.slots[slot] === code) return;
    this.slots[slot] = code;
    this.haveSlotsChanged = true;
  }

  isInGraph(variable: number): boolean {
    return this.slotOf[variable] === NO_SLOT || this.slots[this.slotOf[variable]] === 0;
  }

  literal(value: number | boolean): number {
    const code = this.known.ofLiteral(value);
    return code > 0 ? -code : this.open().classOfNumber(Number(value));
  }

  classOf(value: number): number {
    return value < 0 ? this.known.classOf(-value, this.open()) : this.graph.current(value);
  }

  numberOf(value: number): number | undefined {
    const number = value < 0 ? this.known.numbers[-value] : this.graph.numberIn(this.graph.current(value));
    return Number.isNaN(number) ? undefined : number;
  }

  /** Forgets all but what `holds` and the graph's retention allow. */
  forget(holds: (variable: number) => boolean, mayRelease: boolean): void {
    const { graph, words } = this;
    if (mayRelease) this.open();
    if (this.isOpen && (graph.changed || graph.inexact || (mayRelease && this.hasUnheld(holds)))) {
      if (this.stored.length > 0) this.moveKnownToSlots();
      this.forgetter.forget(holds);
      words[0] = this.graphs.save(graph);
      this.loadedGraph = -1;
    }
    for (const variable of this.passing) {
      if (!this.isInGraph(variable) && !holds(variable)) this.slots[this.slotOf[variable]] = 0;
    }
    this.id = -1;
  }

  /** The id of the data, as `forget` has left them. */
  save(): number {
    return this.width === 1 ? this.words[0] : this.table.intern(this.words, this.width);
  }

  /** The stored slots, as words. */
  get slotWords(): Int32Array {
    return this.words.subarray(1, this.width);
  }

  get graphId(): number {
    return this.words[0];
  }

  /** Puts another stored graph in the place of this one. */
  set graphId(id: number) {
    this.words[0] = id;
    this.id = -1;
    this.isOpen = false;
  }

  /** Becomes a copy of the graph of `other`, which may be in mid-step. */
  copyGraph(other: Data): CongruenceGraph {
    const source = other.open();
    const { graph } = this;
    graph.clear(source.classCount);
    for (const variable of source.boundVariables) graph.write(variable, source.classOf[variable]);
    graph.entries = source.entries.map((entry) => ({ ...entry, args: [...entry.args] }));
    graph.logs = source.logs.map((log) => ({ ...log }));
    for (const list of ['disequalities', 'orderings', 'numbers', 'numberClasses', 'freshClasses'] as const) {
      graph[list] = [...source[list]];
    }
    graph.findFamilies();
    this.isOpen = graph.changed = true;
    return graph;
  }

  private hasUnheld(holds: (variable: number) => boolean): boolean {
    const { bound, boundCount, logs } = this.graph;
    for (let i = 0; i < boundCount; i++) if (!holds(bound[i])) return true;
    return logs.some(({ map }) => !holds(map));
  }

  private moveKnownToSlots(): void {
    const { graph, slotOf } = this;
    for (let i = graph.boundCount - 1; i >= 0; i--) {
      const variable = graph.bound[i];
      if (slotOf[variable] === NO_SLOT || slotOf[variable] >= this.stored.length) continue;
      const code = this.known.ofClass(graph.classOf[variable], graph);
      if (code > 0) this.write(variable, -code);
    }
  }
}
