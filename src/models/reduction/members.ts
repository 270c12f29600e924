import { cellKey, knownOf, type Known } from '../../language/analysis/value-sets.js';
import type { Literal, Program, Term, VariableTerm } from '../../language/program/ir.js';
import { cached, combinations, groupBy, present, range } from '../../support/collections.js';

/** Where each member goes, by index. */
export type Permutation = readonly number[];

/** A thread or a variable. It is one of a kind, and the members in its name tell it from the others of that kind. */
export interface Belonging {
  readonly kind: number;
  readonly owners: readonly number[];
}

/** What a permutation of the members does to the program's parts. */
export interface Renaming {
  readonly permutation: Permutation;
  readonly threads: readonly number[];
  readonly locations: readonly number[];
  readonly variables: readonly number[];
}

export function familiesOf(program: Program): Members[] {
  const sorts = program.threads.flatMap(({ args }) => args.map((arg) => present(program.sorts.ofLeaves.get(arg))));
  return [...new Set(sorts)].map((sort) => new Members(program, sort));
}

/** The values of one sort that some family ranges over, and the threads and variables that are named after them. */
export class Members {
  readonly values: Known[];
  readonly threads: Belonging[];
  readonly variables: Belonging[];
  private readonly indexes: Map<Known, number>;
  private readonly kinds = new Map<string, number>();
  private readonly places: { threads: Map<string, number>; variables: Map<string, number> };
  private readonly locationsOf: Map<number, number[]>;

  constructor(
    readonly program: Program,
    readonly sort: number,
  ) {
    const { threads, variables, arrays, sorts, locations } = program;
    const args = threads.flatMap((thread) => thread.args.filter((arg) => sorts.ofLeaves.get(arg) === sort));
    this.values = [...new Set(args.map(valueOf))];
    this.indexes = new Map(this.values.map((value, i) => [value, i]));
    this.threads = threads.map(({ family, args: own }, thread) =>
      this.belonging(
        own.length > 0 ? family : thread,
        own.map(valueOf),
        own.map((arg) => sorts.ofLeaves.get(arg)),
      ),
    );
    this.variables = variables.map((_, variable) => this.belonging(`variable ${variable}`, [], []));
    for (const [thread, locals] of groupBy(range(variables.length), (variable) => variables[variable].thread)) {
      if (thread === undefined) continue;
      const { kind, owners } = this.threads[thread];
      locals.forEach((variable, i) => (this.variables[variable] = { kind: this.kindOf(`local ${kind} ${i}`), owners }));
    }
    for (const { map, keys, cells } of arrays) {
      const keySorts = sorts.ofSymbols[present(variables[map].select)].slice(1);
      combinations(keys).forEach(
        (each, i) => (this.variables[cells[i]] = this.belonging(`cell ${map}`, each.map(knownOf), keySorts)),
      );
    }
    const placesOf = (all: readonly Belonging[]): Map<string, number> =>
      new Map(all.map(({ kind, owners }, i) => [`${kind} ${owners.join()}`, i]));
    this.places = { threads: placesOf(this.threads), variables: placesOf(this.variables) };
    this.locationsOf = groupBy(range(locations.length), (location) => locations[location].thread);
  }

  /** The index of the member that a leaf of the program is, if it is one. */
  indexOf(leaf: Literal | VariableTerm): number | undefined {
    return this.program.sorts.ofLeaves.get(leaf) === this.sort ? this.indexes.get(knownOf(leaf)) : undefined;
  }

  /** Nothing if some part has no counterpart. */
  renaming(permutation: Permutation): Renaming | undefined {
    const images = (part: 'threads' | 'variables'): number[] =>
      this[part].map(({ kind, owners }, i) =>
        owners.length === 0
          ? i
          : (this.places[part].get(`${kind} ${owners.map((owner) => permutation[owner]).join()}`) ?? -1),
      );
    const [threads, variables] = [images('threads'), images('variables')];
    if (threads.includes(-1) || variables.includes(-1)) return undefined;
    const locations: number[] = [];
    for (const [thread, own] of this.locationsOf) {
      const others = present(this.locationsOf.get(threads[thread]));
      if (others.length !== own.length) return undefined;
      own.forEach((location, i) => (locations[location] = others[i]));
    }
    return { permutation, threads, locations, variables };
  }

  /** The renaming that exchanges two members. */
  swap(a: number, b: number): Renaming | undefined {
    return this.renaming(range(this.values.length).with(a, b).with(b, a));
  }

  private belonging(
    name: string | number,
    values: readonly Known[],
    sorts: readonly (number | undefined)[],
  ): Belonging {
    const indexes = values.map((value, i) => (sorts[i] === this.sort ? this.indexes.get(value) : undefined));
    const pattern = cellKey(values.map((value, i) => (indexes[i] === undefined ? value : 'member')));
    return { kind: this.kindOf(`${name} ${pattern}`), owners: indexes.filter((index) => index !== undefined) };
  }

  private kindOf(name: string): number {
    return cached(this.kinds, name, () => this.kinds.size);
  }
}

function valueOf(arg: Term): Known {
  return knownOf(arg as Literal | VariableTerm);
}
