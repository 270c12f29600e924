import type { Program } from '../../language/program/ir.js';
import { cached, present } from '../../support/collections.js';
import type { Solution } from './constraints.js';
import type { PathCondition } from './path-condition.js';

const RESULTS_OF_OPERATORS = new Map([
  ['+', 'sum'],
  ['-', 'diff'],
  ['*', 'product'],
  ['/', 'quotient'],
  ['%', 'rest'],
]);

/** Where a value comes from, and the number that suits it, if one does. */
interface Origin {
  readonly stem: string;
  readonly number?: number;
}

/** A class of equal terms, or a text that stands for a cell that is never read. */
export type Value = number | string;

/**
 * Numbers, truth values and constants are called as they are written. Any other value is called after its origin: `?x0`
 * is what `x` starts with, `?x1` the first that `x` gets from `*` or `fresh()`, and `?f1` the first result of `f`.
 */
export class ValueNames {
  readonly unknowns = new Map<Value, string>();
  readonly known = new Map<Value, string>();
  private readonly origins = new Map<Value, Origin>();
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** `late` has the variables that the run does not read. They name a value only if nothing else does. */
  constructor(
    private readonly program: Program,
    path: PathCondition,
    { find, literals }: Solution,
    late: ReadonlyMap<number, number>,
  ) {
    const { variables, symbols, distinct } = program;
    for (const [root, value] of literals) this.known.set(root, String(value));
    for (const constant of distinct.flat()) {
      cached(this.known, find(present(path.start.get(constant))), () => variables[constant].name);
    }
    const atStart = ([variable, term]: [number, number]): [number, Origin] => {
      const key = /\[(.*)\]$/.exec(variables[variable].name)?.[1] ?? '0';
      return [term, { stem: this.stemOf(variable), ...(/^\d+$/.test(key) && { number: Number(key) }) }];
    };
    const results = path.constraints.applied.map(({ term, symbol, args }): [number, Origin] => {
      const { name, role } = symbols[symbol];
      const map = role === 'select' ? path.bases.get(args[0]) : undefined;
      return [term, { stem: map === undefined ? (RESULTS_OF_OPERATORS.get(name) ?? name) : this.stemOf(map) }];
    });
    const received = [...path.receivers].map(([term, variable]): [number, Origin] => [
      term,
      { stem: this.stemOf(variable) },
    ]);
    for (const [term, origin] of [
      ...[...path.start].filter(([variable]) => !late.has(variable)).map(atStart),
      ...[...results, ...received].sort(([a], [b]) => a - b),
      ...[...late].map(atStart),
    ]) {
      cached(this.origins, find(term), () => origin);
    }
  }

  /** Numbers are given out as names are asked for. `holder` is a variable that has the value. */
  of(value: Value, holder?: number): string {
    return (
      this.known.get(value) ??
      cached(this.unknowns, value, () =>
        // Only the keys at which two maps are compared come from nowhere.
        this.newName(this.origins.get(value) ?? { stem: holder === undefined ? 'key' : this.stemOf(holder) }),
      )
    );
  }

  private newName({ stem, number }: Origin): string {
    const numbered = (count: number): string => `?${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
    const next = (): string => {
      const count = (this.counts.get(stem) ?? 0) + 1;
      this.counts.set(stem, count);
      return numbered(count);
    };
    let name = number === undefined ? next() : numbered(number);
    while (this.taken.has(name)) name = next();
    this.taken.add(name);
    return name;
  }

  /** Without its keys, and without the process or procedure that it belongs to. */
  private stemOf(variable: number): string {
    return this.program.variables[variable].name.replace(/\[.*/, '').replace(/.*\.(?!\d)/, '');
  }
}
