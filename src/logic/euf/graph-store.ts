import type { Vocabulary } from '../../language/program/ir.js';
import { WordTable } from '../../support/word-table.js';
import { isLost, lostAt, stampOf, type CongruenceGraph, type Log } from './congruence-graph.js';

const MAX_BYTES_PER_NUMBER = 5;
const NO_EXTRAS = [0];
/** The values of numbers are stored in two parts. */
const HALF = 2 ** 28;

/** Keeps canonical graphs as short runs of variable-length numbers, and gives equal graphs one id. */
export class GraphStore {
  private readonly table = new WordTable();
  private scratch = new Int32Array(0);
  private output = new Uint8Array(0);
  /** The table's words as bytes, and the array that this view was made for. */
  private input: Uint8Array = new Uint8Array(0);
  private viewed: Int32Array | undefined;
  private position = 0;

  constructor(private readonly vocabulary: Vocabulary) {}

  save(graph: CongruenceGraph): number {
    const { bound, boundCount, classOf, disequalities, entries } = graph;
    const extras = graph.hasExtras ? extrasOf(graph) : NO_EXTRAS;
    let numbers = 5 + extras.length + 2 * boundCount + disequalities.length;
    for (const entry of entries) numbers += 2 + entry.args.length;
    if (numbers * MAX_BYTES_PER_NUMBER > this.output.length) {
      this.scratch = new Int32Array(numbers * MAX_BYTES_PER_NUMBER);
      this.output = new Uint8Array(this.scratch.buffer);
    }
    const { output } = this;
    let end = write(output, write(output, 0, graph.classCount), boundCount);
    for (let i = 0, previous = 0; i < boundCount; previous = bound[i++]) {
      end = write(output, write(output, end, bound[i] - previous), classOf[bound[i]]);
    }
    end = write(output, end, disequalities.length);
    for (const side of disequalities) end = write(output, end, side);
    end = write(output, end, entries.length);
    for (const entry of entries) {
      end = write(output, write(output, end, entry.symbol), isLost(entry) ? 2 * stampOf(entry) : 2 * entry.result + 1);
      for (const arg of entry.args) end = write(output, end, arg);
    }
    for (const extra of extras) end = write(output, end, extra);
    while (end % 4 !== 0) output[end++] = 0;
    return this.table.intern(this.scratch, end >>> 2);
  }

  load(id: number, graph: CongruenceGraph): void {
    if (this.viewed !== this.table.words) {
      this.viewed = this.table.words;
      this.input = new Uint8Array(this.viewed.buffer);
    }
    this.position = 4 * this.table.startOf(id);
    graph.clear(this.read());
    const { bound, classOf } = graph;
    const boundCount = (graph.boundCount = this.read());
    for (let i = 0, variable = 0; i < boundCount; i++) {
      bound[i] = variable += this.read();
      classOf[variable] = this.read();
    }
    for (let left = this.read(); left > 0; left--) graph.disequalities.push(this.read());
    for (let left = this.read(); left > 0; left--) {
      const symbol = this.read();
      const code = this.read();
      const args = new Array<number>(this.vocabulary.symbols[symbol].arity);
      for (let i = 0; i < args.length; i++) args[i] = this.read();
      graph.entries.push({ symbol, args, result: code % 2 === 0 ? lostAt(code >>> 1) : code >>> 1 });
    }
    if (this.read() > 0) this.readExtras(graph);
    graph.findFamilies();
  }

  private readExtras(graph: CongruenceGraph): void {
    const list = (): number[] => {
      const items: number[] = [];
      for (let left = this.read(); left > 0; left--) items.push(this.read());
      return items;
    };
    [graph.orderings, graph.freshClasses, graph.numberClasses] = [list(), list(), list()];
    graph.numbers = graph.numberClasses.map(() => (this.read() === 0 ? 1 : -1) * (this.read() * HALF + this.read()));
    graph.logs = list().map((map) => {
      const log: Log = { map, fill: this.read() - 1, foldedAt: this.read(), writes: [] };
      for (let left = this.read(); left > 0; left--) log.writes.push(list());
      return log;
    });
  }

  private read(): number {
    const byte = this.input[this.position++];
    return byte < 0x80 ? byte : (byte & 0x7f) | (this.read() << 7);
  }
}

function extrasOf({ orderings, freshClasses, numberClasses, numbers, logs }: CongruenceGraph): number[] {
  const extras = [1];
  const list = (items: readonly number[]): void => {
    extras.push(items.length);
    for (const item of items) extras.push(item);
  };
  [orderings, freshClasses, numberClasses].forEach(list);
  for (const value of numbers) {
    extras.push(Number(value < 0), Math.floor(Math.abs(value) / HALF), Math.abs(value) % HALF);
  }
  list(logs.map(({ map }) => map));
  for (const { fill, foldedAt, writes } of logs) {
    extras.push(fill + 1, foldedAt, writes.length);
    writes.forEach(list);
  }
  return extras;
}

/** Seven bits to a byte, with the top bit set where more follow. Returns the new end. */
function write(output: Uint8Array, start: number, value: number): number {
  let end = start;
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) output[end++] = rest | 0x80;
  output[end] = rest;
  return end + 1;
}
