import { calculate, satisfies } from '../../support/arithmetic.js';
import type { Budget } from '../../support/budget.js';
import { cached, combinations, present } from '../../support/collections.js';
import type { Comparison, Condition, Ordering, Program, Target, Term } from '../program/ir.js';
import { partsOf, type Node } from '../program/walk.js';
import { pointwise, valueAt, withValue, type Join, type Table } from './tables.js';
import {
  ANY,
  areApart,
  cellKey,
  knownOf,
  NONE,
  union,
  UNKNOWN,
  valuesOf,
  type Contents,
  type Known,
  type Values,
} from './value-sets.js';

/** What each variable holds at some point. */
export type Store = Table<Contents>;
/** Absent where no run gets. */
export type Flow = Store | undefined;

const MAX_COMBINATIONS = 4096;

/** Evaluates terms and conditions on sets of values. */
export class ValueEvaluator {
  /** Of the keys, operations and sides of comparisons that some run may evaluate. */
  readonly found = new Map<Term, Values>();
  private readonly cellNumbers = new Map<string, number>();
  private readonly joinStores: Join<Store>;

  /** Nothing is known of the cells of a map whose `select` is `opaque`. */
  constructor(
    private readonly program: Program,
    private readonly opaque: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {
    this.joinStores = pointwise(pointwise(union, budget), budget);
  }

  /** Whether a comparison of these values has an outcome that teaches nothing. */
  decides(node: Comparison | Ordering): boolean {
    const [left, right] = [node.left, node.right].map((side) => this.found.get(side) ?? NONE);
    return (
      left !== ANY &&
      right !== ANY &&
      [...left].every((a) => [...right].every((b) => this.outcome(node, a, b) !== undefined))
    );
  }

  /** `a` itself, if `b` adds nothing to it. */
  join(a: Flow, b: Flow): Flow {
    return a && b ? this.joinStores(a, b) : (a ?? b);
  }

  written(target: Target, cells: readonly number[] | undefined, contents: Contents, store: Store): Store {
    if ('array' in target) return store;
    const variable = 'map' in target ? target.map : target.variable;
    if (target.kind !== 'lookup') return withValue(store, variable, contents);
    const after = cells?.reduce(
      (map, cell) =>
        withValue(map, cell, cells.length === 1 ? contents.value : union(valueAt(map, cell), contents.value)),
      valueAt(store, variable),
    );
    return withValue(store, variable, after ?? UNKNOWN);
  }

  /** The cells that a lookup may mean, if they are few. */
  cellsOf(node: Term | Target, store: Store): number[] | undefined {
    if (node.kind !== 'lookup') return undefined;
    const keys = this.few(node.keys.map((key) => this.noted(key, store)));
    if (this.opaque.has(present(this.program.variables[node.map].select))) return undefined;
    return keys?.map((each) => cached(this.cellNumbers, cellKey(each), () => this.cellNumbers.size));
  }

  private few(sets: readonly Values[]): Known[][] | undefined {
    const count = sets.reduce((product, set) => product * (set === ANY ? Infinity : set.size), 1);
    if (!(count <= MAX_COMBINATIONS)) return undefined;
    this.budget.spend(count);
    return combinations(sets as ReadonlySet<Known>[]);
  }

  private noted(term: Term, flow: Flow): Values {
    return this.note(term, this.evaluate(term, flow));
  }

  private note(term: Term, values: Values): Values {
    this.found.set(term, union(this.found.get(term) ?? NONE, values));
    return values;
  }

  evaluate(term: Term, store: Flow): Values {
    this.budget.spend();
    if (!store) return NONE;
    switch (term.kind) {
      case 'literal':
        return typeof term.value === 'boolean' || Number.isSafeInteger(term.value) ? new Set([term.value]) : ANY;
      case 'variable':
        return this.program.variables[term.variable].kind === 'constant'
          ? new Set([knownOf(term)])
          : valueAt(store, term.variable).value;
      case 'lookup':
        return (
          this.cellsOf(term, store)?.reduce(
            (all: Values, cell) => union(all, valueAt(valueAt(store, term.map), cell)),
            NONE,
          ) ?? ANY
        );
      case 'one-of':
        return term.options.reduce((all: Values, option) => union(all, this.evaluate(option, store)), NONE);
      case 'conditional': {
        const [whenTrue, whenFalse] = this.split(term.test, store);
        return union(this.evaluate(term.whenTrue, whenTrue), this.evaluate(term.whenFalse, whenFalse));
      }
      case 'application': {
        const { name, role } = this.program.symbols[term.symbol];
        const operands = term.args.map((arg) => this.noted(arg, store));
        if (role !== 'operator') return ANY;
        const results = this.few(operands)?.map((each) =>
          each.every((operand) => typeof operand === 'number') ? calculate(name, each) : undefined,
        );
        return this.note(
          term,
          results?.every((result) => Number.isSafeInteger(result)) ? valuesOf(results as number[]) : ANY,
        );
      }
      default:
        return ANY;
    }
  }

  /** What holds where the condition is true, and where it is false. */
  split(condition: Condition, store: Flow): [Flow, Flow] {
    if (!store) return [undefined, undefined];
    switch (condition.kind) {
      case 'not':
        return this.split(condition.operand, store).reverse() as [Flow, Flow];
      case 'implies':
        return this.split(
          { kind: 'or', operands: [{ kind: 'not', operand: condition.operands[0] }, condition.operands[1]] },
          store,
        );
      case 'and':
      case 'or': {
        const goesOn = condition.kind === 'and' ? 0 : 1;
        let [rest, stopped]: Flow[] = [store, undefined];
        for (const operand of condition.operands) {
          const flows = this.split(operand, rest);
          [rest, stopped] = [flows[goesOn], this.join(stopped, flows[1 - goesOn])];
        }
        return goesOn === 0 ? [rest, stopped] : [stopped, rest];
      }
      case 'comparison':
      case 'order':
        return [this.narrowed(condition, true, store), this.narrowed(condition, false, store)];
      default:
        for (const part of partsOf(condition)) this.visit(part, condition.kind === 'relation', store);
        return [store, store];
    }
  }

  private visit(node: Node, isTerm: boolean, store: Store): void {
    if (isTerm) this.evaluate(node as Term, store);
    else this.split(node as Condition, store);
  }

  private narrowed(node: Comparison | Ordering, wanted: boolean, store: Store): Flow {
    const sides = [node.left, node.right];
    const values = sides.map((side) => this.noted(side, store));
    let result = store;
    for (const [i, side] of sides.entries()) {
      const [own, other] = [values[i], values[1 - i]];
      if (other === ANY) continue;
      const fits = (a: Known): boolean =>
        [...other].some((b) => (i === 0 ? this.outcome(node, a, b) : this.outcome(node, b, a)) !== !wanted);
      const kept =
        own !== ANY
          ? valuesOf([...own].filter(fits))
          : node.kind === 'comparison' && node.equal === wanted
            ? other
            : ANY;
      if (kept === ANY) continue;
      if (kept.size === 0) return undefined;
      const cells = this.cellsOf(side, store);
      if (side.kind === 'variable' || (side.kind === 'lookup' && cells?.length === 1)) {
        result = this.written(side, cells, { value: kept }, result);
      }
    }
    return result;
  }

  private outcome(node: Comparison | Ordering, a: Known, b: Known): boolean | undefined {
    const comparator = node.kind === 'order' ? node.operator : node.equal ? '==' : '!=';
    if (a === b || (typeof a === 'number' && typeof b === 'number')) {
      return satisfies(comparator, a === b ? 0 : Number(a) - Number(b));
    }
    return node.kind === 'comparison' && areApart(a, b, this.program) ? !node.equal : undefined;
  }
}
