import type { FixedArray, Program, Term } from '../../language/program/ir.js';
import { printTerm } from '../../language/program/print.js';
import { last, present, runsOf } from '../../support/collections.js';
import type { Binding } from '../results.js';
import type { Solution } from './constraints.js';
import type { Access, Effects, MapValue, PathCondition, StatementEffects } from './path-condition.js';
import { ValueNames, type Value } from './value-names.js';

/** Reads a solved path condition as values with names, and as what each statement writes. */
export class Valuation {
  private readonly names: ValueNames;
  /** The cells of bases that were read, by base and keys. */
  private readonly cells = new Map<string, number>();
  private readonly keysBySelect = new Map<number, number[][]>();
  private readonly arraysByCell = new Map<number, FixedArray>();

  /** `late` has the variables that only a formula reads. */
  constructor(
    private readonly program: Program,
    private readonly path: PathCondition,
    readonly solution: Solution,
    private readonly late: ReadonlyMap<number, number> = new Map(),
  ) {
    const { find } = solution;
    this.names = new ValueNames(program, path, solution, late);
    for (const { symbol, args, term } of path.constraints.applied) {
      if (program.symbols[symbol].role === 'select') this.cells.set(args.map(find).join(), term);
    }
    for (const [select, keys] of path.touched) {
      this.keysBySelect.set(select, [...new Map(keys.map((each) => [each.map(find).join(), each])).values()]);
    }
    for (const array of program.arrays) for (const cell of array.cells) this.arraysByCell.set(cell, array);
  }

  nameOf(term: Value, holder?: number): string {
    return this.names.of(typeof term === 'string' ? term : this.solution.find(term), holder);
  }

  /** For a term that is not a variable or a cell. */
  bindingOfTerm(written: Term, term: number): Binding {
    return { name: printTerm(written, this.program), value: this.nameOf(term) };
  }

  isUnknown(term: number): boolean {
    return !this.names.known.has(this.solution.find(term));
  }

  /** The names so far of the unknown values that are in none of these classes. */
  unknownsOutside(classes: ReadonlySet<Value>): string[] {
    return [...this.names.unknowns].flatMap(([value, name]) => (classes.has(value) ? [] : [name]));
  }

  bindingOf({ variable, keys, term }: Omit<Access, 'term'> & { term: Value }): Binding {
    const { name } = this.program.variables[variable];
    const whole = keys ? `${name}[${keys.map((key) => this.nameOf(key)).join(', ')}]` : name;
    return { name: whole, value: this.nameOf(term, variable) };
  }

  /** The variables that the run has once `init` has run. Constants are left out: their names are their values. */
  variablesAfter(init: Effects): Binding[] {
    const placeOf = (variable: number): number => this.arraysByCell.get(variable)?.map ?? variable;
    const variables = [...new Map([...this.path.start, ...init.assigned])]
      .filter(([variable]) => this.program.variables[variable].kind !== 'constant' && !this.late.has(variable))
      .sort(([a], [b]) => placeOf(a) - placeOf(b) || a - b);
    return this.bindingsOf(variables.map(([variable, term]) => ({ variable, term })));
  }

  /** The cells that the run touches. A map that is not among those `written` is as it began. */
  cellsAfter(written: ReadonlyMap<number, MapValue>): Binding[] {
    return [...new Map([...this.path.startMaps, ...written])].flatMap(([map, value]) => this.cellsOf(map, value));
  }

  changes({ writes, replaced }: StatementEffects): Binding[] {
    const changes = [
      ...this.bindingsOf(writes),
      ...replaced.flatMap(({ map, before, after }) => this.cellsOf(map, after, before ?? this.path.startMaps.get(map))),
    ];
    return [...new Map(changes.map((binding) => [binding.name, binding])).values()];
  }

  private bindingsOf(writes: readonly Access[]): Binding[] {
    const { find } = this.solution;
    const arrayOf = ({ variable }: Access): FixedArray | undefined => this.arraysByCell.get(variable);
    const filled = new Set(
      runsOf(writes, (a, b) => arrayOf(a) === arrayOf(b) && find(a.term) === find(b.term))
        .filter(
          (run) =>
            run.length > 1 && new Set(run.map(({ variable }) => variable)).size === arrayOf(run[0])?.cells.length,
        )
        .flat(),
    );
    return writes.map((write) => ({ ...this.bindingOf(write), ...(filled.has(write) && { isOfEveryCell: true }) }));
  }

  /** Those that the run touches, and that differ from `before`. One that is never read only replaces another. */
  private cellsOf(map: number, value: MapValue, before?: MapValue): Binding[] {
    const { kind, select } = this.program.variables[map];
    const isFilled = value.fill !== undefined && value.writes.length === 0;
    return (kind === 'local' ? [] : (this.keysBySelect.get(present(select)) ?? [])).flatMap((keys) => {
      const [now, earlier] = [this.cellIn(value, keys), before && this.cellIn(before, keys)];
      const isUnread = typeof now === 'string' && typeof earlier !== 'number';
      if (now === earlier || isUnread) return [];
      return [{ ...this.bindingOf({ variable: map, keys, term: now }), ...(isFilled && { isOfEveryCell: true }) }];
    });
  }

  private cellIn({ base, fill, writes }: MapValue, keys: readonly number[]): Value {
    const { find } = this.solution;
    const place = [base, ...keys].map(find).join();
    const hit = writes.findLast((write) => keys.every((key, i) => find(key) === find(write[i])));
    const term = hit ? last(hit) : (fill ?? this.cells.get(place));
    return term === undefined ? place : find(term);
  }
}
