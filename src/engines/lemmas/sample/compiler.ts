import {
  applicationsIn,
  childrenOf,
  offsetOf,
  type Applied,
  type Formula,
  type Literal,
  type Node,
  type Term,
  type TermSymbol,
} from '../../../logic/smt/nodes.js';
import { Sort } from '../../../models/symbolic/sorts.js';
import { calculate } from '../../../support/arithmetic.js';
import { LimitError } from '../../../support/budget.js';
import { cached } from '../../../support/collections.js';
import { DEAD, FUNCTIONS, isNumber, type Instance, type Table } from './instance.js';

export type Test = () => boolean;
export type Code = () => number;

/** A formula that shares its parts can be too large to evaluate part by part. */
const MAX_COST = 200_000;

/** Makes functions that evaluate terms and formulas in the row of an instance that is in focus. */
export class Compiler {
  words: Int32Array = new Int32Array(0);
  start = 0;
  /** Stands for the tables of the functions that a step chooses. */
  choices = 0;
  /** Set once a key is read for which the instance has no cell. */
  hasMissed = false;
  private deadReads = 0;
  readonly values: number[] = [];
  private readonly slots = new Map<TermSymbol, number>();
  private readonly compiled = new Map<Node, Test | Code>();
  private readonly costs = new Map<Node, number>();

  constructor(private readonly instance: Instance) {}

  /** The place in `values` of a variable. */
  slotOf({ symbol }: Applied): number {
    return cached(this.slots, symbol, () => this.values.push(0) - 1);
  }

  /** About how many parts an evaluation visits at most. */
  costOf(node: Node): number {
    const cost = cached(this.costs, node, () => {
      const parts = childrenOf(node).map((child) => this.costOf(child));
      if (node.kind === 'cases') return 1 + parts[0] + Math.max(parts[1], parts[2]);
      return parts.reduce((sum, part) => sum + part, 1) * ('variable' in node ? 4 : 1);
    });
    if (cost > MAX_COST) throw new LimitError('size', 'the formulas have grown too large');
    return cost;
  }

  test(formula: Formula): Test {
    return cached(this.compiled, formula, (): Test => {
      if ('left' in formula) return this.unlessDead(formula, this.literal(formula));
      const goesOn = formula.kind === 'and' || formula.kind === 'forall';
      if ('operands' in formula) {
        const tests = formula.operands.map((operand) => this.test(operand));
        return () => {
          for (const test of tests) if (test() !== goesOn) return !goesOn;
          return goesOn;
        };
      }
      const [{ values, instance }, slot, body] = [this, this.slotOf(formula.variable), this.test(formula.body)];
      const pool = instance.poolOf(instance.system.sorts.ofSymbol(formula.variable.symbol));
      return () => {
        const outer = values[slot];
        let result = goesOn;
        for (let i = 0; i < pool.length && result === goesOn; i++) {
          values[slot] = pool[i];
          result = body();
        }
        values[slot] = outer;
        return result;
      };
    }) as Test;
  }

  code(term: Term): Code {
    return cached(this.compiled, term, (): Code => {
      if (term.kind === 'applied') return this.application(term);
      if (term.kind === 'value') {
        const code = this.instance.codeOf(term);
        return () => code;
      }
      const [test, whenTrue, whenFalse] = [this.test(term.test), this.code(term.whenTrue), this.code(term.whenFalse)];
      return () => (test() ? whenTrue() : whenFalse());
    }) as Code;
  }

  private unlessDead(literal: Literal, test: Test): Test {
    if (!applicationsIn([literal]).some(({ symbol }) => this.mayBeDead(symbol))) return test;
    return () => {
      const { hasMissed, deadReads } = this;
      const result = test();
      if (this.deadReads > deadReads) this.hasMissed = hasMissed;
      return result || this.deadReads > deadReads;
    };
  }

  private mayBeDead(symbol: TermSymbol): boolean {
    return this.instance.liveness.some(({ local }) => local === symbol);
  }

  private literal({ kind, left, right, isPositive }: Literal): Test {
    const [a, b] = [this.code(left), this.code(right)];
    if (kind === 'less') return () => a() < b() === isPositive;
    if (right.kind !== 'value') return () => (a() === b()) === isPositive;
    const code = b();
    return () => (a() === code) === isPositive;
  }

  private application(term: Applied): Code {
    const { instance, values } = this;
    const { terms, signature, sorts } = instance.system;
    const { symbol } = term;
    const args = term.args.map((arg) => this.code(arg));
    const table = instance.tables.get(symbol);
    if (table) {
      const cell = this.cell(table, args);
      if (!this.mayBeDead(symbol)) return cell;
      return () => {
        const value = cell();
        if (value === DEAD) this.deadReads++;
        return value;
      };
    }
    if (symbol.kind === 'variable' && args.length === 0) {
      const slot = this.slotOf(term);
      return () => values[slot];
    }
    if (symbol.kind === 'predicate') {
      const [yes, no] = [true, false].map((value) => instance.codeOf(terms.value(value)));
      const [set, [arg]] = [signature.sets.get(symbol), args];
      if (!set) return () => (isNumber(arg()) ? yes : no);
      const [low, high] = [this.code(set.low), this.code(set.high)];
      return () => {
        const value = arg();
        return value >= low() && value <= high() ? yes : no;
      };
    }
    const pool = instance.poolOf(sorts.of(term) ?? new Sort());
    const unknown = (operands: readonly number[]): number => {
      let hash = mixed(symbol.kind === 'variable' ? this.choices : this.words[this.start + FUNCTIONS], symbol.id);
      if (symbol.isCommutative) hash = mixed(hash, mixed(1, operands[0]) ^ mixed(1, operands[1]));
      else for (const operand of operands) hash = mixed(hash, operand);
      return pool[(hash >>> 8) % pool.length];
    };
    const offset = offsetOf(term)?.offset;
    if (offset !== undefined) return () => (args[0]() + offset) | 0;
    return () => {
      const operands = args.map((arg) => arg());
      const result =
        symbol.kind === 'operator' && operands.every(isNumber) ? calculate(symbol.name, operands) : undefined;
      return result !== undefined && isNumber(result) ? result : unknown(operands);
    };
  }

  private cell({ offset, keys }: Table, args: readonly Code[]): Code {
    if (args.length === 0) return () => this.words[this.start + offset];
    return () => {
      let cell = 0;
      for (let i = 0; i < args.length; i++) {
        const [pool, key] = [keys[i], args[i]()];
        let place = 0;
        while (place < pool.length && pool[place] !== key) place++;
        if (place === pool.length) this.hasMissed = true;
        cell = cell * pool.length + (place % pool.length);
      }
      return this.words[this.start + offset + cell];
    };
  }
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 7);
}
