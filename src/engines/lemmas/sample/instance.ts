/** A small finite copy of a system, in which a state is a row of integers. It only guides guesses, so it need not be exact. */
import { numberIn, type PlainTerm, type TermSymbol, type Value } from '../../../logic/smt/nodes.js';
import { MAX_LISTED } from '../../../models/symbolic/evaluator.js';
import type { Sort } from '../../../models/symbolic/sorts.js';
import type { MemberSet, Size } from '../../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../../models/symbolic/translation.js';
import { calculate } from '../../../support/arithmetic.js';
import { LimitError } from '../../../support/budget.js';
import { cached, last, range } from '../../../support/collections.js';
import { livenessOf, type Liveness } from './liveness.js';

/** Numbers stand for themselves. Other values lie far apart, so that adding to one gives no other. */
const FIRST_NAMED = 2 ** 28;
const FIRST_UNKNOWN = 2 ** 29;
const GAP = 2 ** 14;
const MOST_MEMBERS = 4;
const MAX_SET = 8;
const MAX_CELLS = 4096;

/** Where the cells of a symbol lie in a row, and the keys that it has cells for. */
export interface Table {
  readonly offset: number;
  readonly keys: readonly (readonly number[])[];
  readonly size: number;
}

/** The first word of a row stands for the tables of all unknown functions. */
export const FUNCTIONS = 0;

/** In the cell of a local that is dead. It could have any value. */
export const DEAD = -(2 ** 30);

export class Instance {
  readonly liveness: readonly Liveness[];
  readonly tables = new Map<TermSymbol, Table>();
  /** The values that each size takes. Some stand twice, to be drawn more often. */
  readonly sizes = new Map<TermSymbol, readonly number[]>();
  readonly width: number;
  private readonly codes = new Map<Value, number>();
  private readonly pools = new Map<Sort, number[]>();

  constructor(readonly system: SymbolicSystem) {
    const { signature, sorts } = system;
    for (const size of signature.sizes.values()) this.sizes.set(size.term.symbol, valuesFor(size));
    let width = FUNCTIONS + 1;
    for (const symbol of [...this.sizes.keys(), ...signature.roles.keys()]) {
      const keys = range(symbol.arity).map((place) => this.poolOf(sorts.ofKey(symbol, place)));
      const size = keys.reduce((product, { length }) => product * length, 1);
      this.tables.set(symbol, { offset: width, keys, size });
      width += size;
      if (width > MAX_CELLS) throw new LimitError('size', 'even a small instance has too many cells');
    }
    this.width = width;
    this.liveness = livenessOf(system);
  }

  /** The place in a row of a cell, or -1 if there is none for those keys. */
  placeOf({ offset, keys }: Table, values: readonly number[]): number {
    const places = keys.map((pool, i) => pool.indexOf(values[i]));
    return places.includes(-1) ? -1 : offset + places.reduce((cell, place, i) => cell * keys[i].length + place, 0);
  }

  codeOf(value: Value): number {
    return numberIn(value) ?? cached(this.codes, value, () => FIRST_NAMED + GAP * this.codes.size);
  }

  /** At the largest size. */
  membersOf({ low, high }: MemberSet): number[] {
    const largest = (term: PlainTerm): number => {
      if (term.kind === 'value') return this.codeOf(term);
      return Math.max(...(this.sizes.get(term.symbol) ?? [calculate(term.symbol.name, term.args.map(largest)) ?? 0]));
    };
    const first = numberIn(low) ?? 0;
    return range(Math.max(0, Math.min(MAX_SET, largest(high) - first + 1))).map((i) => first + i);
  }

  /** What an unknown value of a sort is drawn from. */
  poolOf(sort: Sort): readonly number[] {
    return cached(this.pools, sort, () => {
      const { sets, values, isOrdered, isQuantified, hasFresh } = sort;
      const isFlag = values.size > 0 && [...values].every(({ value }) => typeof value === 'boolean');
      const isPlain = !isQuantified && values.size > 0 && !isOrdered;
      const numbers =
        sets.length > 0 ? sets.flatMap((set) => this.membersOf(set)) : range(!isOrdered ? 0 : isQuantified ? 6 : 4);
      const unknowns = hasFresh ? 5 : isFlag || numbers.length > 0 ? 1 : isPlain ? 3 : 4;
      const others = range(unknowns).map((i) => FIRST_UNKNOWN + GAP * i);
      const below = isOrdered && sets.length === 0 ? [-FIRST_UNKNOWN] : [];
      return [...new Set([...numbers, ...[...values].map((value) => this.codeOf(value)), ...others, ...below])];
    });
  }
}

export function isNumber(code: number): boolean {
  return Math.abs(code) < FIRST_NAMED / 2;
}

/** Most lemmas speak of two members, and a third shows which of those are false. */
function valuesFor({ least, isFixed, single }: Size): number[] {
  const usual = [1, 2, 2, 3, 3, 3, MOST_MEMBERS, MOST_MEMBERS].map((count) => single + count - 1);
  if (isFixed) return least === single ? [least] : usual.slice(1);
  if (least <= last(usual)) return usual.filter((value) => value >= least);
  return least < single + MAX_LISTED ? [least] : usual.slice(1);
}
