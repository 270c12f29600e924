import type { Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import { DATA, LOCATIONS, sameRow } from '../abstraction/rows.js';
import type { RowPath, Symmetry } from '../abstraction/state-space.js';
import type { Stepper } from '../abstraction/stepper.js';
import type { Group } from './find-symmetry.js';
import type { Permutation } from './members.js';
import { Permuter } from './permuter.js';

/** A loop among representatives is a real loop after as many rounds as its permutation needs to come back. */
const MAX_ROUNDS = 420;

/** Sorts the members of each state by what they hold. Any permutation is sound, so ties may stay as they are. */
export class Representatives implements Symmetry {
  private readonly sorters: Sorter[];

  constructor(
    private readonly stepper: Stepper,
    groups: readonly Group[],
    private readonly budget: Budget,
  ) {
    this.sorters = groups.map((group) => new Sorter(stepper, group));
  }

  readonly represent = (next: Int32Array): void => {
    const { program, data } = this.stepper;
    this.budget.spend(4 + (data.stored.length >> 3));
    for (const sorter of this.sorters) sorter.sort(next, next[LOCATIONS] === program.threads[0].end);
  };

  unfold({ rows, loopStart }: RowPath): RowPath | undefined {
    // For each group, the real member that each of the representative's stands for.
    let originals: Permutation[] = this.sorters.map(({ permutation }) => range(permutation.length));
    const real = [rows[0]];
    const follow = (from: Int32Array, to: Int32Array): boolean => {
      const applied = this.permutationsBetween(from, to);
      if (!applied) return false;
      originals = originals.map((before, group) =>
        range(before.length).map((member) => before[applied[group].indexOf(member)]),
      );
      real.push(this.permuted(to, originals));
      return true;
    };
    if (!rows.slice(1).every((row, i) => follow(rows[i], row))) return undefined;
    if (loopStart === undefined) return { rows: real };
    const loop = rows.slice(loopStart);
    for (let round = 0; round < MAX_ROUNDS && follow(loop[loop.length - 1], loop[0]); round++) {
      const earlier = real.findIndex(
        (row, i) => i >= loopStart && (i - loopStart) % loop.length === 0 && sameRow(row, real[real.length - 1]),
      );
      if (earlier < real.length - 1) return { rows: real.slice(0, -1), loopStart: earlier };
      if (!loop.slice(1).every((row, i) => follow(loop[i], row))) break;
    }
    return undefined;
  }

  /** Of a certain step, where there is a choice. */
  private permutationsBetween(from: Int32Array, to: Int32Array): Permutation[] | undefined {
    let best: { applied: Permutation[]; certain: boolean } | undefined;
    const resets = (): void => this.sorters.forEach((sorter) => sorter.reset());
    resets();
    this.stepper.focus(from).forEachStep({
      step: (next, certain) => {
        if (sameRow(next, to) && !best?.certain) {
          best = { applied: this.sorters.map(({ permutation }) => [...permutation]), certain };
        }
        resets();
      },
    });
    return best?.applied;
  }

  private permuted(row: Int32Array, permutations: readonly Permutation[]): Int32Array {
    const image = row.slice();
    this.stepper.focus(row).restore();
    this.sorters.forEach(({ permuter }, group) => permuter.apply(permutations[group], image));
    image[DATA] = this.stepper.data.save();
    return image;
  }
}

function mix(a: number, b: number): number {
  const hash = Math.imul(a ^ Math.imul(b + 1, 0x9e3779b1), 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

// What a slot holds, where that is a member.
const ITS_OWNER = -2;
const ANOTHER = -3;

class Sorter {
  readonly permuter: Permuter;
  /** The one that was last applied. */
  readonly permutation: number[];
  /** For each member, a hash of its locations and slots. */
  private readonly hashes: Int32Array;
  /** The same of its variables in each graph, or null where the graph cannot be permuted. */
  private readonly graphHashes: (Int32Array | null | undefined)[] = [];
  /** Triples of a slot or a word, a hash of its kind, and a member that owns it. */
  private readonly slots: Int32Array;
  private readonly words: Int32Array;
  private readonly pointers: number[];
  private readonly ordinals: Int32Array;
  private readonly order: number[] = [];

  constructor(
    private readonly stepper: Stepper,
    private readonly group: Group,
  ) {
    const { data, layout, program } = stepper;
    const { members } = group;
    this.permuter = new Permuter(stepper, members);
    this.permutation = range(members.values.length);
    this.hashes = new Int32Array(members.values.length);
    const triples = (place: number, { kind, owners }: (typeof members.threads)[number]): number[] =>
      owners.flatMap((owner, i) => [place, mix(kind, i), owner]);
    this.slots = Int32Array.from(data.stored.flatMap((variable, slot) => triples(slot, members.variables[variable])));
    this.words = Int32Array.from(
      [...layout.wordOf].flatMap((word, thread) => (word > 0 ? triples(word, members.threads[thread]) : [])),
    );
    this.pointers = range(data.stored.length).filter((slot) => this.permuter.holdsMembers[slot] === 1);
    this.ordinals = Int32Array.from(
      program.locations,
      ({ thread }, location) => location - program.threads[thread].end,
    );
  }

  reset(): void {
    for (let member = 0; member < this.permutation.length; member++) this.permutation[member] = member;
  }

  sort(row: Int32Array, haveStarted: boolean): void {
    const { hashes, order, permutation } = this;
    const second = haveStarted ? this.hashesOfGraph() : null;
    if (second === null) return;
    this.hash(row);
    let isMoved = false;
    for (const members of this.group.classes) {
      for (let i = 0; i < members.length; i++) {
        const member = members[i];
        let place = i;
        for (
          ;
          place > 0 && (hashes[order[place - 1]] - hashes[member] || second[order[place - 1]] - second[member]) > 0;
          place--
        ) {
          order[place] = order[place - 1];
        }
        order[place] = member;
        isMoved ||= place < i;
      }
      for (let i = 0; i < members.length; i++) permutation[order[i]] = members[i];
    }
    if (isMoved) this.permuter.apply(permutation, row);
  }

  private hash(row: Int32Array): void {
    const { hashes, slots: owned, words, ordinals } = this;
    const { slots, stored } = this.stepper.data;
    const { holdsMembers, memberOfCode } = this.permuter;
    for (let member = 0; member < hashes.length; member++) hashes[member] = 0;
    for (let i = 0; i < owned.length; i += 3) {
      const code = slots[owned[i]];
      const member = holdsMembers[owned[i]] === 1 ? memberOfCode[code] - 1 : -1;
      hashes[owned[i + 2]] += mix(owned[i + 1], member < 0 ? code : member === owned[i + 2] ? ITS_OWNER : ANOTHER);
    }
    for (const slot of this.pointers) {
      if (memberOfCode[slots[slot]] > 0) {
        hashes[memberOfCode[slots[slot]] - 1] += mix(this.group.members.variables[stored[slot]].kind, ANOTHER);
      }
    }
    for (let i = 0; i < words.length; i += 3) hashes[words[i + 2]] += mix(words[i + 1], ordinals[row[words[i]]]);
  }

  private hashesOfGraph(): Int32Array | null {
    const { data } = this.stepper;
    const known = this.graphHashes[data.graphId];
    if (known !== undefined) return known;
    while (this.graphHashes.length < data.graphId) this.graphHashes.push(undefined);
    const graph = data.open();
    const { variables } = this.group.members;
    const bound = graph.boundVariables;
    const held = new Int32Array(graph.classCount);
    for (const variable of bound) held[graph.classOf[variable]] += mix(variables[variable].kind, 0);
    const colours = held.slice();
    for (const { symbol, args, result } of graph.entries) {
      const classes = result < 0 ? args : [...args, result];
      const whole = classes.reduce((hash, c) => mix(hash, held[c]), symbol);
      classes.forEach((c, i) => (colours[c] += mix(whole, i)));
    }
    graph.disequalities.forEach((c, i) => (colours[c] += mix(held[graph.disequalities[i ^ 1]], ANOTHER)));
    graph.orderings.forEach((c, i) => (colours[c] += mix(held[graph.orderings[i ^ 1]], i % 2)));
    const hashes = new Int32Array(this.hashes.length);
    for (const variable of bound) {
      const { kind, owners } = variables[variable];
      owners.forEach((owner, i) => (hashes[owner] += mix(mix(kind, i), colours[graph.classOf[variable]])));
    }
    return (this.graphHashes[data.graphId] = this.permuter.canPermute(graph) ? hashes : null);
  }
}
