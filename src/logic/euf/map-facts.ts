/** Reads the logs of a graph as formulas. None mentions a base that no map is equal to. */
import { allOf, anyOf, implies, variableTerm } from '../../language/program/conditions.js';
import type { Condition, Term } from '../../language/program/ir.js';
import { groupBy, last, present } from '../../support/collections.js';
import type { ClassNames } from './class-names.js';
import { changesBase, isLost, UNBOUND, type CongruenceGraph, type Log } from './congruence-graph.js';
import { aliasesIn, keysOf } from './theories/map-folding.js';

type Keys = readonly number[];

/** In brief, only what holds of cells without a condition. */
export function mapFacts(graph: CongruenceGraph, names: ClassNames, extent: 'brief' | 'full'): Condition[] {
  const { variables } = graph.vocabulary;
  const terms = (classes: Keys): Term[] => classes.map((c) => names.termOf(c));
  const compare = (left: Term, right: Term, equal = true): Condition => ({ kind: 'comparison', equal, left, right });
  const pairwise = (a: Keys, b: Keys, equal: boolean): Condition[] =>
    a.flatMap((key, i) => (key === b[i] ? [] : [compare(names.termOf(key), names.termOf(b[i]), equal)]));

  /** That a cell has a value unless one of `aliases` is a write to it. */
  function cellFact(map: number, keys: Keys, value: number, aliases: readonly Keys[]): Condition[] {
    const misses = aliases.map((write) => anyOf(pairwise(keys, write, false)));
    const [cell, name] = [names.cell(map, keys), names.termOf(value)];
    if (misses.length === 0) return JSON.stringify(cell) === JSON.stringify(name) ? [] : [compare(cell, name)];
    return extent === 'full' ? [implies(allOf(misses), compare(cell, name))] : [];
  }

  function factsOfBase(base: number, logs: readonly Log[]): Condition[] {
    const select = present(variables[logs[0].map].select);
    const stored = (start: Term, writes: readonly Term[][]): Term =>
      writes.reduce(
        (inner: Term, write): Term => ({ kind: 'application', symbol: select + 1, args: [inner, ...write] }),
        start,
      );
    const aliases = logs.map((log) => aliasesIn(log, graph));
    const cells = logs.flatMap(({ map, writes }, k) =>
      writes.flatMap((write, i) => cellFact(map, keysOf(write), last(write), aliases[k](keysOf(write), i + 1))),
    );
    const { fill, foldedAt } = logs[0];
    const isFilled = fill !== UNBOUND && foldedAt === 0;
    if (isFilled || names.has(base)) {
      const start: Term = isFilled
        ? { kind: 'application', symbol: select + 2, args: terms([fill]) }
        : names.termOf(base);
      const whole = logs.map(({ map, writes }) => compare(variableTerm(map), stored(start, writes.map(terms))));
      return extent === 'full' ? whole : [...cells, ...whole.filter((_, i) => logs[i].writes.length === 0)];
    }
    const reads = graph.entries
      .filter((entry) => entry.args[0] === base && !isLost(entry))
      .map(({ args, result }) => ({ keys: args.slice(1), result }));
    const unwritten = logs.flatMap(({ map }, k) =>
      reads.flatMap(({ keys, result }) => cellFact(map, keys, result, aliases[k](keys))),
    );
    if (extent === 'brief') return [...cells, ...unwritten];
    const congruent = reads.flatMap((read, i) =>
      reads.slice(0, i).flatMap(({ keys, result }) => {
        const isIdle = result === read.result || keys.some((key, k) => graph.areApart(key, read.keys[k]));
        return isIdle
          ? []
          : [implies(allOf(pairwise(keys, read.keys, true)), compare(names.termOf(result), names.termOf(read.result)))];
      }),
    );
    // Two maps agree wherever neither has been written.
    const agreeing = logs.flatMap((log, i) =>
      logs.slice(0, i).map((other) => {
        const patches = [...other.writes, ...log.writes]
          .map(keysOf)
          .map((keys) => [...terms(keys), names.cell(log.map, keys)]);
        return compare(variableTerm(log.map), stored(variableTerm(other.map), patches));
      }),
    );
    return [...cells, ...unwritten, ...congruent, ...agreeing];
  }

  // A map that is not bound has a base of its own.
  const baseOf = ({ map }: Log): number => (graph.classOf[map] === UNBOUND ? -2 - map : graph.classOf[map]);
  return [...groupBy(graph.logs.filter(changesBase), baseOf)].flatMap(([base, logs]) => factsOfBase(base, logs));
}
