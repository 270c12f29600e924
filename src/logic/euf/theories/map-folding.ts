/**
 * Keeps logs short. To fold a write is to give its maps a new base that has it, and to drop it from their logs. A read
 * of that base is exact only where an entry says what it gives, so an entry is kept only if its keys plainly differ.
 */
import { groupBy, last, present, range } from '../../../support/collections.js';
import { isLost, LITERAL, sameClasses, UNBOUND, type CongruenceGraph, type Log } from '../congruence-graph.js';

/** A map may be this many writes ahead of the others on its base, or twice as many as there are ghosts. */
const LEAST_LEAD = 4;

type Holds = (variable: number) => boolean;

export function keysOf(write: readonly number[]): number[] {
  return write.slice(0, -1);
}

/** Those of a log's writes, from some place on, that may be to the cell with these keys. */
export type Aliases = (keys: readonly number[], from?: number) => number[][];

/** Writes under other literals are passed over unseen, as there may be thousands. */
export function aliasesIn({ writes }: Log, graph: CongruenceGraph): Aliases {
  const cellOf = (keys: readonly number[]): string | undefined =>
    keys.every((key) => graph.families[key] === LITERAL) ? keys.join() : undefined;
  const byCell = groupBy(writes.keys(), (place) => cellOf(keysOf(writes[place])));
  return (keys, from = 0) => {
    const cell = cellOf(keys);
    const places = cell ? [cell, undefined].flatMap((each) => byCell.get(each) ?? []) : range(writes.length);
    return places
      .filter((place) => place >= from && !keys.some((key, i) => graph.areApart(key, writes[place][i])))
      .sort((a, b) => a - b)
      .map((place) => writes[place]);
  };
}

export class Folder {
  private readonly maps: number[];

  constructor(
    private readonly graph: CongruenceGraph,
    private readonly openLog: (map: number) => Log,
  ) {
    const { variables } = graph.vocabulary;
    this.maps = range(variables.length).filter((variable) => variables[variable].select !== undefined);
  }

  mapsOn(base: number, holds: Holds): number[] {
    return this.maps.filter((map) => this.graph.classOf[map] === base && holds(map));
  }

  /** Whether comparing the keys from left to right finds a difference without a question. */
  plainlyDiffer(keys: readonly number[], others: readonly number[]): boolean {
    const place = keys.findIndex((key, i) => key !== others[i]);
    return place >= 0 && this.graph.areApart(keys[place], others[place]);
  }

  foldAll(holds: Holds): void {
    const { graph } = this;
    const { writes: kept, ghosts } = graph.retention;
    for (const log of [...graph.logs]) {
      if (this.lengthOf(log) <= kept) continue;
      const group = this.mapsOn(graph.read(log.map), holds).map(this.openLog);
      while (group.every((member) => this.lengthOf(member) > kept)) {
        const write = this.sharedWrite(group);
        if (!write) break;
        this.fold(group, write, holds);
      }
      while (this.lengthOf(log) > kept + Math.max(LEAST_LEAD, 2 * ghosts)) this.fold([log], log.writes[0], holds);
    }
  }

  /** Writes with known keys do not count: there are only so many of those. */
  private lengthOf({ writes }: Log): number {
    return writes.filter((write) => !this.hasKnownKeys(write)).length;
  }

  private hasKnownKeys(write: readonly number[]): boolean {
    return keysOf(write).every((key) => this.graph.isKnown(key));
  }

  /** One that every log has, with only other keys before it. */
  private sharedWrite(group: readonly Log[]): number[] | undefined {
    const isInFront = (write: readonly number[], { writes }: Log): boolean => {
      const obstacle = writes.find((other) => !this.plainlyDiffer(keysOf(write), other));
      return obstacle !== undefined && sameClasses(obstacle, write);
    };
    const shared = group[0].writes.filter((write) => group.every((log) => isInFront(write, log)));
    return shared.find((write) => !this.hasKnownKeys(write)) ?? shared.at(0);
  }

  private fold(group: readonly Log[], write: readonly number[], holds: Holds): void {
    const { graph } = this;
    const [first] = group;
    const symbol = present(graph.vocabulary.variables[first.map].select);
    const [old, base, keys] = [graph.read(first.map), graph.newClass(), keysOf(write)];
    const isDoubted = graph.retention.mode === 'doubted';
    const isLeftBehind = this.mapsOn(old, holds).length === group.length;
    const differs = (others: readonly number[]): boolean =>
      isDoubted ? keys.some((key, i) => graph.areApart(key, others[i])) : this.plainlyDiffer(keys, others);
    if (keys.length === 1) this.spellOut(first, keys[0], isLeftBehind, holds);
    for (const entry of [...graph.entries]) {
      const [owner, ...others] = entry.args;
      if (owner === old && !isLost(entry) && differs(others)) {
        graph.record({ symbol, args: [base, ...others], result: entry.result });
      }
    }
    graph.record({ symbol, args: [base, ...keys], result: last(write) });
    // What the old base implies of its keys is true, but matters only to an exact model.
    if (isDoubted && isLeftBehind) graph.entries = graph.entries.filter(({ args }) => args[0] !== old);
    for (const log of group) {
      graph.write(log.map, base);
      log.foldedAt = graph.retention.stamp + 1;
      log.writes = log.writes.filter((other) => !sameClasses(keys, other));
    }
  }

  /**
   * Where a base is known as a whole, by its fill or through another map, the new one will not be. So this states
   * its cells under the keys that variables hold and that the write has missed.
   */
  private spellOut({ map, fill, foldedAt }: Log, written: number, isLeftBehind: boolean, holds: Holds): void {
    const { graph } = this;
    const { variables, sorts } = graph.vocabulary;
    const symbol = present(variables[map].select);
    const [, keySort, valueSort] = sorts.ofSymbols[symbol];
    const isFilled = fill !== UNBOUND && foldedAt === 0;
    // A new entry would pass for a read that was exact, and for a value that `fresh()` has met.
    const mayRead = (foldedAt === 0 || graph.retention.mode === 'doubted') && !sorts.withFresh.has(valueSort);
    if (!isFilled && (isLeftBehind || !mayRead)) return;
    const holders = [...graph.boundVariables].filter(
      (variable) =>
        sorts.ofVariables[variable] === keySort && variables[variable].select === undefined && holds(variable),
    );
    for (const key of holders.map((variable) => graph.classOf[variable])) {
      const args = [graph.classOf[map], key];
      if (key === written || !graph.areApart(key, written) || graph.lookUp(symbol, args)) continue;
      graph.record({ symbol, args, result: isFilled ? fill : graph.newClass() });
    }
  }
}
