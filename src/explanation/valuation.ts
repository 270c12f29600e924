import type { Program } from '../program/ir.js';
import { cached, last, present } from '../support/collections.js';
import type { Solution } from './constraints.js';
import type { Access, Effects, MapValue, PathCondition } from './path-condition.js';
import type { Binding } from './results.js';

/** Reads a solved path condition as values with names, and as what each step changes. */
export class Valuation {
  private readonly names = new Map<number | string, string>();
  private unknowns = 0;
  /** The cells of bases that were read, by base and keys. */
  private readonly cells = new Map<string, number>();
  private readonly variables = new Map<number, number>();
  private readonly maps = new Map<number, MapValue>();
  private readonly keysBySelect = new Map<number, number[][]>();

  constructor(
    private readonly program: Program,
    private readonly path: PathCondition,
    readonly solution: Solution,
  ) {
    const { find, literals } = solution;
    for (const [root, value] of literals) this.names.set(root, String(value));
    for (const constant of program.distinct.flat()) {
      cached(this.names, find(present(path.start.get(constant))), () => program.variables[constant].name);
    }
    for (const { symbol, args, term } of path.constraints.applied) {
      if (program.symbols[symbol].role === 'select') this.cells.set(args.map(find).join(), term);
    }
    for (const [select, keys] of path.touched) {
      this.keysBySelect.set(select, [...new Map(keys.map((each) => [each.map(find).join(), each])).values()]);
    }
    for (const [variable, term] of path.start) this.variables.set(variable, term);
    for (const [map, value] of path.startMaps) this.maps.set(map, value);
  }

  /** A number, a truth value or a constant as it is written. Other values are `?a`, `?b` and so on, as they are asked for. */
  nameOf(term: number | string): string {
    return cached(
      this.names,
      typeof term === 'string' ? term : this.solution.find(term),
      () => `?${letters(this.unknowns++)}`,
    );
  }

  bindingOf({ variable, keys, term }: Omit<Access, 'term'> & { term: number | string }): Binding {
    const { name } = this.program.variables[variable];
    const whole = keys ? `${name}[${keys.map((key) => this.nameOf(key)).join(', ')}]` : name;
    return { name: whole, value: this.nameOf(term) };
  }

  /** What has a value that matters once `init` has run, but for `late`. Constants are left out: their names are their values. */
  start(init: Effects, late: ReadonlyMap<number, number>): Binding[] {
    this.apply(init);
    const variables = [...this.variables].filter(
      ([variable]) => this.program.variables[variable].kind !== 'constant' && !late.has(variable),
    );
    return [
      ...variables.map(([variable, term]) => this.bindingOf({ variable, term })),
      ...[...this.maps].flatMap(([map, value]) => this.cellsChanged(map, value)),
    ];
  }

  /** What a step changes. Steps are given in order. */
  changes(step: Effects): Binding[] {
    const { find } = this.solution;
    const isChanged = ([variable, term]: [number, number]): boolean => {
      const before = this.variables.get(variable);
      return step.shown.has(variable) && (before === undefined || find(before) !== find(term));
    };
    const changes = [
      ...[...step.assigned].filter(isChanged).map(([variable, term]) => this.bindingOf({ variable, term })),
      ...[...step.maps].flatMap(([map, value]) => this.cellsChanged(map, value, this.maps.get(map))),
    ];
    this.apply(step);
    return changes;
  }

  private apply({ assigned, maps }: Effects): void {
    for (const [variable, term] of assigned) this.variables.set(variable, term);
    for (const [map, value] of maps) this.maps.set(map, value);
  }

  /** Of the cells that the run touches. One that is never read has a value only if it replaces another. */
  private cellsChanged(map: number, value: MapValue, before?: MapValue): Binding[] {
    const { kind, select } = this.program.variables[map];
    const isAppended = before?.base === value.base && before.writes.every((write, i) => write === value.writes[i]);
    const candidates = isAppended
      ? value.writes.slice(before.writes.length).map((write) => write.slice(0, -1))
      : this.keysBySelect.get(present(select));
    const changed = (kind === 'local' ? [] : (candidates ?? [])).flatMap((keys) => {
      const [now, earlier] = [this.cellIn(value, keys), before && this.cellIn(before, keys)];
      const isUnread = typeof now === 'string' && typeof earlier !== 'number';
      return now === earlier || isUnread ? [] : [this.bindingOf({ variable: map, keys, term: now })];
    });
    return [...new Map(changed.map((binding) => [binding.name, binding])).values()];
  }

  /** A term, or for a cell that is never read a text that stands for its value. */
  private cellIn({ base, fill, writes }: MapValue, keys: readonly number[]): number | string {
    const { find } = this.solution;
    const place = [base, ...keys].map(find).join();
    const hit = writes.findLast((write) => keys.every((key, i) => find(key) === find(write[i])));
    const term = hit ? last(hit) : (fill ?? this.cells.get(place));
    return term === undefined ? place : find(term);
  }
}

/** `a` to `z`, then `aa`. */
function letters(count: number): string {
  const letter = String.fromCharCode(97 + (count % 26));
  return count < 26 ? letter : letters(Math.floor(count / 26) - 1) + letter;
}
