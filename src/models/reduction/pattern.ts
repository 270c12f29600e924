import { FIRST_DATA_CLASS, isLost, UNBOUND, type CongruenceGraph, type Log } from '../../logic/euf/congruence-graph.js';
import type { Data } from '../../logic/euf/data.js';
import type { Entry } from '../../logic/euf/theory.js';

/** Two words of bits for what a graph knows. A graph that knows all that another does has all its bits. */
export function featuresOf({ bound, boundCount, classOf, entries, classCount }: CongruenceGraph): [number, number] {
  const features: [number, number] = [0, 0];
  const add = (a: number, b: number): void => {
    const hash = Math.imul(Math.imul(a + 1, 0x9e3779b1) ^ (b + 1), 0x85ebca6b) >>> 26;
    features[hash >>> 5] |= 1 << hash;
  };
  const holders = Array.from({ length: classCount }, (): number[] => []);
  for (let i = 0; i < boundCount; i++) {
    const others = holders[classOf[bound[i]]];
    for (const other of others) add(other, bound[i]);
    others.push(bound[i]);
  }
  for (const { symbol, result } of entries) {
    for (const variable of result < 0 ? [] : holders[result]) add(variable, ~symbol);
  }
  return features;
}

/** What a graph knows, in a form that can be looked for in another. */
export class Pattern {
  /** About how much it knows. */
  readonly weight: number;
  private readonly variables: number[];
  private readonly classes: number[];
  private readonly entries: Entry[];
  private readonly lists: Pick<
    CongruenceGraph,
    'disequalities' | 'orderings' | 'numbers' | 'numberClasses' | 'freshClasses' | 'logs'
  >;
  private readonly image: Int32Array;

  constructor(graph: CongruenceGraph) {
    const { disequalities, orderings, numbers, numberClasses, freshClasses, logs } = graph;
    this.variables = [...graph.boundVariables];
    this.classes = this.variables.map((variable) => graph.classOf[variable]);
    this.entries = graph.entries
      .filter((entry) => !isLost(entry))
      .map((entry) => ({ ...entry, args: [...entry.args] }));
    this.lists = {
      disequalities: [...disequalities],
      orderings: [...orderings],
      numbers: [...numbers],
      numberClasses: [...numberClasses],
      freshClasses: [...freshClasses],
      logs: logs.map((log) => ({ ...log, writes: [...log.writes] })),
    };
    this.image = new Int32Array(graph.classCount);
    const equalities = this.classes.length - new Set(this.classes).size;
    this.weight =
      2 * equalities +
      this.entries.length +
      (disequalities.length + orderings.length) / 2 +
      logs.reduce((sum, { writes }) => sum + writes.length, 0);
  }

  /** Whether the classes can be mapped to those of the graph that `data` has open, so that every fact is one of its. */
  isFoundIn(data: Data): boolean {
    const { graph } = data;
    const { image, variables, classes, lists } = this;
    image.fill(UNBOUND);
    for (let c = 0; c < FIRST_DATA_CLASS; c++) image[c] = c;
    for (let i = 0; i < variables.length; i++) if (!this.map(classes[i], graph.classOf[variables[i]])) return false;
    const mapsNumbers = lists.numbers.every((value, i) => this.map(lists.numberClasses[i], graph.classOfNumber(value)));
    return mapsNumbers && this.mapsLogs(graph.logs) && this.mapsEntries(this.entries, data);
  }

  private map(c: number, target: number): boolean {
    if (this.image[c] === UNBOUND) this.image[c] = target;
    return target !== UNBOUND && this.image[c] === target;
  }

  /** The writes must be the same, since a read asks about each. */
  private mapsLogs(others: readonly Log[]): boolean {
    const { logs } = this.lists;
    const fits = ({ map, fill, foldedAt, writes }: Log, other: Log): boolean =>
      map === other.map &&
      foldedAt === other.foldedAt &&
      (fill === UNBOUND ? other.fill === UNBOUND : this.map(fill, other.fill)) &&
      writes.length === other.writes.length &&
      writes.every((write, i) => write.every((c, k) => this.map(c, other.writes[i][k])));
    return logs.length === others.length && logs.every((log, i) => fits(log, others[i]));
  }

  /** An entry with all its arguments mapped has one candidate. Only those with frozen arguments need a search. */
  private mapsEntries(entries: readonly Entry[], data: Data): boolean {
    const { image } = this;
    const open: Entry[] = [];
    for (const entry of entries) {
      const args = entry.args.map((arg) => image[arg]);
      if (args.includes(UNBOUND)) open.push(entry);
      else if (!this.map(entry.result, Math.max(UNBOUND, data.graph.lookUp(entry.symbol, args)?.result ?? UNBOUND))) {
        return false;
      }
    }
    if (open.length === 0) return this.keepsApart(data);
    if (open.length < entries.length) return this.mapsEntries(open, data);
    const [{ symbol, args }] = open;
    const before = image.slice();
    return data.graph.entries.some((candidate) => {
      if (candidate.symbol !== symbol) return false;
      image.set(before);
      return args.every((arg, i) => this.map(arg, candidate.args[i])) && this.mapsEntries(open, data);
    });
  }

  private keepsApart({ graph, order }: Data): boolean {
    const { image, lists } = this;
    const inPairs = (sides: readonly number[], holds: (a: number, b: number) => boolean): boolean =>
      sides.every((side, i) => image[side] !== UNBOUND && (i % 2 === 0 || holds(image[sides[i - 1]], image[side])));
    const fresh = lists.freshClasses.map((c) => image[c]);
    return (
      inPairs(lists.disequalities, (a, b) => a !== b && graph.areApart(a, b)) &&
      inPairs(lists.orderings, (a, b) => order.isBelow(a, b)) &&
      fresh.every((c, i) => graph.freshClasses.includes(c) && fresh.indexOf(c) === i)
    );
  }
}
