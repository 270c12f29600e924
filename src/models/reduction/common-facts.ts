import { FIRST_DATA_CLASS, isLost, UNBOUND, type CongruenceGraph, type Log } from '../../logic/euf/congruence-graph.js';
import { Data } from '../../logic/euf/data.js';
import { cached } from '../../support/collections.js';

/**
 * Finds what two graphs both know. Each class of the result is a pair of classes, one of either graph. Covering checks
 * the result against both, so no verdict rests on this being right.
 */
export class CommonFacts {
  private readonly sides: readonly [Data, Data];
  private readonly classes = new Map<number, number>();
  private pairs: { readonly c: number; readonly sides: readonly [number, number] }[] = [];

  constructor(private readonly data: Data) {
    const { vocabulary } = data.graph;
    this.sides = [new Data(vocabulary), new Data(vocabulary)];
  }

  /** The id of that graph, unless they differ in the numbers of writes, or in which constants are equal. */
  of(...ids: readonly [number, number]): number | undefined {
    const { data } = this;
    const [first, second] = this.sides.map((side, i) => {
      data.graphId = ids[i];
      return side.copyGraph(data);
    });
    if (shapeOf(first) !== shapeOf(second)) return undefined;
    const { graph } = data;
    graph.clear(FIRST_DATA_CLASS);
    this.classes.clear();
    this.pairs = [];
    for (let truth = 0; truth < FIRST_DATA_CLASS; truth++) this.pair(truth, truth);
    for (const variable of first.boundVariables) {
      const [a, b] = [first.classOf[variable], second.classOf[variable]];
      if (b !== UNBOUND) graph.write(variable, this.pair(a, b));
    }
    for (const value of first.numbers) this.pair(first.classOfNumber(value), second.classOfNumber(value));
    graph.logs = first.logs.map((log, i) => this.commonLog(log, second.logs[i]));
    this.addEntries(first, second);
    graph.findFamilies();
    this.addDifferences();
    graph.changed = true;
    data.forget(() => true, false);
    return data.graphId;
  }

  private keyOf(a: number, b: number): number {
    return a * 2 ** 24 + b;
  }

  private pair(a: number, b: number): number {
    return cached(this.classes, this.keyOf(a, b), () => {
      const [{ graph }, [{ graph: first }, { graph: second }]] = [this.data, this.sides];
      const number = first.numberIn(a);
      const isNumber = number !== undefined && number === second.numberIn(b);
      const c = a === b && a < FIRST_DATA_CLASS ? a : isNumber ? graph.classOfNumber(number) : graph.newClass();
      this.pairs.push({ c, sides: [a, b] });
      return c;
    });
  }

  private commonLog(log: Log, other: Log): Log {
    return {
      ...log,
      fill: log.fill === UNBOUND ? UNBOUND : this.pair(log.fill, other.fill),
      writes: log.writes.map((write, i) => write.map((c, place) => this.pair(c, other.writes[i][place]))),
    };
  }

  /** A result is a new pair, which may be the argument of further entries. */
  private addEntries(first: CongruenceGraph, second: CongruenceGraph): void {
    const { graph } = this.data;
    const [own, others] = [first, second].map(({ entries }) => entries.filter((entry) => !isLost(entry)));
    for (let known = 0; known < this.pairs.length;) {
      known = this.pairs.length;
      for (const { symbol, args: ownArgs, result } of own) {
        for (const other of others) {
          const isTruth = Math.min(result, other.result) < FIRST_DATA_CLASS;
          if (other.symbol !== symbol || (isTruth && result !== other.result)) continue;
          const args = ownArgs.map((arg, i) => this.classes.get(this.keyOf(arg, other.args[i])) ?? UNBOUND);
          if (args.includes(UNBOUND) || graph.lookUp(symbol, args)) continue;
          graph.record({ symbol, args, result: this.pair(result, other.result) });
        }
      }
    }
  }

  private addDifferences(): void {
    const { graph, order } = this.data;
    for (const low of this.pairs) {
      for (const high of this.pairs) {
        const inBoth = (holds: (side: Data, a: number, b: number) => boolean): boolean =>
          this.sides.every((side, i) => low.sides[i] !== high.sides[i] && holds(side, low.sides[i], high.sides[i]));
        if (graph.vocabulary.hasOrder && inBoth((side, a, b) => side.order.isBelow(a, b))) order.learn(low.c, high.c);
        else if (low.c < high.c && inBoth((side, a, b) => side.graph.areApart(a, b))) graph.separate(low.c, high.c);
      }
    }
  }
}

function shapeOf({ logs, classOf, vocabulary }: CongruenceGraph): string {
  // A slot names a value by one of its constants, and so means something else where others equal that one.
  const constants =
    vocabulary.distinct.length > 1 ? vocabulary.distinct.flat().map((constant) => classOf[constant]) : [];
  return [
    constants.map((c) => constants.indexOf(c)),
    ...logs.map(({ map, fill, foldedAt, writes }) => [map, fill === UNBOUND, foldedAt, writes.length]),
  ].join(';');
}
