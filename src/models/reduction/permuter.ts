import type { CongruenceGraph } from '../../logic/euf/congruence-graph.js';
import { present, range } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import { WordTable } from '../../support/word-table.js';
import { LOCATIONS, MOVER_SHIFT, TAG } from '../abstraction/rows.js';
import type { Stepper } from '../abstraction/stepper.js';
import type { Members, Permutation, Renaming } from './members.js';

const MAX_CACHED = 8192;

/** Applies permutations of one set of members to a row, and to the data that are loaded. */
export class Permuter {
  /** The code of each member, and the member of each code plus one. */
  readonly codes: number[];
  readonly memberOfCode: Uint16Array;
  /** For each stored slot, whether it is of the members' sort. */
  readonly holdsMembers: Uint8Array;
  private permutations: WordTable;
  private moves: { renaming: Renaming; slots: Int32Array }[] = [];
  private graphs = new WordTable(3);
  private readonly images = new IntList();
  private readonly key: Int32Array;
  private readonly scratch: { slots: Uint16Array; row: Int32Array };

  constructor(
    private readonly stepper: Stepper,
    private readonly members: Members,
  ) {
    const { data, program } = stepper;
    this.codes = members.values.map((value) =>
      typeof value === 'string' ? present(data.known.constantCodes.get(Number(value))) : data.known.ofLiteral(value),
    );
    this.memberOfCode = new Uint16Array(2 ** 16);
    this.codes.forEach((code, member) => (this.memberOfCode[code] = member + 1));
    this.holdsMembers = Uint8Array.from(data.stored, (variable) =>
      Number(program.sorts.ofVariables[variable] === members.sort),
    );
    this.key = new Int32Array(Math.max(3, members.values.length));
    this.permutations = new WordTable(members.values.length);
    this.scratch = { slots: new Uint16Array(data.stored.length), row: stepper.row.slice() };
  }

  /** A disequality does not say of which sort it is, so one that has a member cannot be renamed. */
  canPermute(graph: CongruenceGraph): boolean {
    return !graph.disequalities.some((c) => this.memberOf(c, graph) >= 0);
  }

  apply(permutation: Permutation, row: Int32Array): void {
    const { data, layout } = this.stepper;
    const id = this.idOf(permutation);
    const { renaming, slots: destinations } = this.moves[id];
    const { scratch, holdsMembers, memberOfCode, codes } = this;
    const { slots } = data;
    for (let slot = 0; slot < destinations.length; slot++) {
      const code = slots[slot];
      scratch.slots[destinations[slot]] =
        holdsMembers[slot] === 1 && memberOfCode[code] > 0 ? codes[permutation[memberOfCode[code] - 1]] : code;
    }
    for (let slot = 0; slot < destinations.length; slot++) slots[slot] = scratch.slots[slot];
    if (row.length > LOCATIONS + 1) {
      scratch.row.set(row);
      layout.wordOf.forEach(
        (word, thread) =>
          word > 0 && (row[layout.wordOf[renaming.threads[thread]]] = renaming.locations[scratch.row[word]]),
      );
    }
    row[TAG] = (row[TAG] & ~(-1 << MOVER_SHIFT)) | (renaming.threads[row[TAG] >>> MOVER_SHIFT] << MOVER_SHIFT);
    data.graphId = this.permutedGraph(id, renaming);
  }

  private idOf(permutation: Permutation): number {
    if (this.moves.length === MAX_CACHED) {
      [this.permutations, this.moves, this.graphs] = [new WordTable(permutation.length), [], new WordTable(3)];
      this.images.length = 0;
    }
    const { key } = this;
    for (let i = 0; i < permutation.length; i++) key[i] = permutation[i];
    const id = this.permutations.intern(key, permutation.length);
    if (id < this.moves.length) return id;
    const { data } = this.stepper;
    const renaming = present(this.members.renaming([...permutation]));
    return (
      this.moves.push({
        renaming,
        slots: Int32Array.from(data.stored, (variable) => data.slotOf[renaming.variables[variable]]),
      }) - 1
    );
  }

  private permutedGraph(permutation: number, renaming: Renaming): number {
    const { key, images } = this;
    const { data } = this.stepper;
    key[0] = data.graphId;
    key[1] = permutation;
    key[2] = Number(data.graph.retention.mode === 'doubted');
    const id = this.graphs.intern(key, 3);
    if (id < images.length) return images.items[id];
    this.rename(data.open(), renaming);
    data.forget(() => true, false);
    images.push(data.graphId);
    return data.graphId;
  }

  private rename(graph: CongruenceGraph, { variables, permutation }: Renaming): void {
    const { sorts } = graph.vocabulary;
    const { known } = this.stepper.data;
    const image = (c: number, sort: number): number => {
      const member = sort === this.members.sort && c >= 0 ? this.memberOf(c, graph) : -1;
      return member < 0 ? c : known.classOf(this.codes[permutation[member]], graph);
    };
    const bindings = range(graph.boundCount).map((i) => [graph.bound[i], graph.classOf[graph.bound[i]]]);
    for (const [variable] of bindings) graph.unbind(variable);
    for (const [variable, c] of bindings) graph.write(variables[variable], c);
    graph.entries = graph.entries.map(({ symbol, args, result }) => {
      const places = sorts.ofSymbols[symbol];
      return { symbol, args: args.map((arg, i) => image(arg, places[i])), result: image(result, places[args.length]) };
    });
    for (const log of graph.logs) {
      const places = sorts.ofSymbols[present(graph.vocabulary.variables[log.map].select)];
      log.fill = image(log.fill, places[places.length - 1]);
      log.writes = log.writes.map((write) => write.map((c, i) => image(c, places[i + 1])));
    }
    graph.changed = true;
  }

  private memberOf(c: number, graph: CongruenceGraph): number {
    return this.memberOfCode[this.stepper.data.known.ofClass(c, graph)] - 1;
  }
}
