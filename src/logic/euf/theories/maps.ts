import { present } from '../../../support/collections.js';
import { isLost, sameClasses, UNBOUND, type CongruenceGraph, type Log } from '../congruence-graph.js';
import type { Theory } from '../theory.js';
import { Folder, keysOf } from './map-folding.js';

/**
 * A map is a base and a log of the writes since. A read that passes the whole log is the entry `select(base, keys)`.
 * A copy shares the base, which says without a quantifier that two maps agree everywhere else.
 */
export class Maps implements Theory {
  private readonly folder: Folder;

  constructor(private readonly graph: CongruenceGraph) {
    this.folder = new Folder(graph, (map) => this.openLog(map));
  }

  logOf(map: number): Log | undefined {
    return this.graph.logs.find((log) => log.map === map);
  }

  write(map: number, keys: readonly number[], value: number): void {
    this.openLog(map).writes.push([...keys, value]);
  }

  /** With UNBOUND, the cells are unknown and unrelated. */
  fill(map: number, value: number): void {
    this.graph.write(map, this.graph.newClass());
    Object.assign(this.openLog(map), { fill: value, foldedAt: 0, writes: [] });
  }

  copy(map: number, source: number): void {
    const { fill, foldedAt, writes } = this.openLog(source);
    this.graph.write(map, this.graph.read(source));
    Object.assign(this.openLog(map), { fill, foldedAt, writes: [...writes] });
  }

  /** A fresh key is none of those that were folded away, so its cell still has the value that all were given. */
  noteFreshKey(key: number, sort: number): void {
    const { graph } = this;
    const { variables, sorts } = graph.vocabulary;
    for (const { map, fill, foldedAt } of graph.logs) {
      const symbol = present(variables[map].select);
      const args = [graph.read(map), key];
      const fits = sorts.ofSymbols[symbol].length === 3 && sorts.ofSymbols[symbol][1] === sort;
      if (fits && fill !== UNBOUND && foldedAt > 0 && !graph.lookUp(symbol, args)) {
        graph.record({ symbol, args, result: fill });
      }
    }
  }

  beforeForgetting(holds: (variable: number) => boolean): void {
    const { graph } = this;
    graph.logs = graph.logs.filter(({ map }) => holds(map));
    if (graph.retention.writes < Infinity) {
      for (const log of graph.logs) this.tidy(log);
      this.folder.foldAll(holds);
      this.dropHiddenCells(holds);
    }
    graph.logs = graph.logs.filter(
      ({ fill, foldedAt, writes }) => writes.length > 0 || fill !== UNBOUND || foldedAt > 0,
    );
  }

  /** A cell with known keys is held as a variable would be. */
  pin(hold: (c: number) => void): void {
    const { graph } = this;
    for (const { fill, writes } of graph.logs) {
      if (fill !== UNBOUND) hold(fill);
      for (const write of writes) write.forEach(hold);
    }
    const cells = graph.entries.filter((entry) => this.isKnownCell(entry) && !isLost(entry));
    if (cells.length === 0) return;
    for (const variable of graph.boundVariables) {
      const own = cells.filter(({ args }) => args[0] === graph.classOf[variable]);
      for (const { result } of own.sort((a, b) => this.compareKeys(a.args.slice(1), b.args.slice(1)))) hold(result);
    }
  }

  private openLog(map: number): Log {
    const { logs } = this.graph;
    this.graph.changed = true;
    const place = logs.findLastIndex((log) => log.map <= map);
    if (place >= 0 && logs[place].map === map) return logs[place];
    logs.splice(place + 1, 0, { map, fill: UNBOUND, foldedAt: 0, writes: [] });
    return logs[place + 1];
  }

  /** Drops each write that a later one hides, and sorts neighbours with known keys, whose order no read can tell. */
  private tidy(log: Log): void {
    if (log.writes.length < 2) return;
    const kept: number[][] = [];
    const cells = log.writes.map((write) => keysOf(write).join());
    const latest = new Map(cells.map((cell, i) => [cell, i]));
    const isKnown = (write: readonly number[]): boolean => keysOf(write).every((key) => this.graph.isKnown(key));
    log.writes.forEach((write, i) => {
      if (latest.get(cells[i]) !== i) return;
      const keys = keysOf(write);
      const goesBefore = (other: readonly number[]): boolean =>
        isKnown(other) && this.folder.plainlyDiffer(keys, other) && this.compareKeys(keys, other) < 0;
      let place = kept.length;
      if (isKnown(write)) while (place > 0 && goesBefore(kept[place - 1])) place--;
      kept.splice(place, 0, write);
    });
    log.writes = kept;
  }

  /** Forgets a cell of a base that every map on it has overwritten, unless a read with an unknown key may have been of it. */
  private dropHiddenCells(holds: (variable: number) => boolean): void {
    const { graph } = this;
    const isHidden = ({ args: [base, ...keys] }: { args: number[] }): boolean =>
      this.folder
        .mapsOn(base, holds)
        .every((map) => this.logOf(map)?.writes.some((write) => sameClasses(keys, write))) &&
      graph.entries.every((other) => other.args[0] !== base || this.isKnownCell(other));
    graph.entries = graph.entries.filter(
      (entry) => !this.isKnownCell(entry) || !isHidden(entry) || !this.hasPlainKeys(entry.args),
    );
  }

  /** Constants of two declarations may yet turn out equal. */
  private hasPlainKeys([base, ...keys]: readonly number[]): boolean {
    return this.graph.entries.every(
      ({ args }) =>
        args[0] !== base || sameClasses(keys, args.slice(1)) || this.folder.plainlyDiffer(keys, args.slice(1)),
    );
  }

  private isKnownCell({ symbol, args }: { symbol: number; args: readonly number[] }): boolean {
    const { graph } = this;
    return graph.vocabulary.symbols[symbol].role === 'select' && args.every((key, i) => i === 0 || graph.isKnown(key));
  }

  /** Any fixed order of known values. */
  private compareKeys(a: readonly number[], b: readonly number[]): number {
    const { graph } = this;
    const place = a.findIndex((key, i) => key !== b[i]);
    if (place < 0) return 0;
    const [first, second] = [a[place], b[place]].map((c) => graph.numberIn(c));
    if (first !== undefined || second !== undefined) return (first ?? -Infinity) - (second ?? -Infinity);
    const rank = (c: number): number =>
      graph.vocabulary.distinct.flat().find((constant) => graph.classOf[constant] === c) ?? c - 2;
    return rank(a[place]) - rank(b[place]);
  }
}
