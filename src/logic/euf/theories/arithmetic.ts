import { calculate } from '../../../support/arithmetic.js';
import { LimitError } from '../../../support/budget.js';
import { isLost, type CongruenceGraph } from '../congruence-graph.js';
import type { Entry, Theory } from '../theory.js';
import type { Order } from './order.js';

export function requireExact(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new LimitError('size', 'a number is past 2^53, where arithmetic is no longer exact; use smaller ones');
}

/** Operators on values that are not numbers: unknown functions, but for `x - c < x < x + c` where `c` is positive. */
export class Arithmetic implements Theory {
  constructor(
    private readonly graph: CongruenceGraph,
    private readonly order: Order,
  ) {}

  /** Returns false if what is known of the result contradicts it. */
  learn({ symbol, args, result }: Entry): boolean {
    const { name, arity } = this.graph.vocabulary.symbols[symbol];
    const isPositive = (c: number): boolean => (this.graph.numberIn(c) ?? 0) > 0;
    if (name === '-') return arity === 1 || !isPositive(args[1]) || this.order.learn(result, args[0]);
    return name !== '+' || args.every((arg, i) => !isPositive(args[1 - i]) || this.order.learn(arg, result));
  }

  /** Whether a merge could still make one operand a number, and so teach how the other stands to a result that is gone. */
  isOpen({ symbol, args }: Pick<Entry, 'symbol' | 'args'>): boolean {
    const { name, role, arity } = this.graph.vocabulary.symbols[symbol];
    if (role !== 'operator' || arity !== 2 || (name !== '+' && name !== '-')) return false;
    return args.every((arg) => this.graph.numberIn(arg) === undefined) && args.some((arg) => !this.graph.isKnown(arg));
  }

  afterMerge(pending: number[], onLoss?: (lost: Entry) => void): boolean {
    const { graph } = this;
    for (const entry of graph.entries.filter(({ symbol }) => graph.vocabulary.symbols[symbol].role === 'operator')) {
      const operands = entry.args.map((arg) => graph.numberIn(arg));
      const areNumbers = operands.every((operand) => operand !== undefined);
      const value = areNumbers ? calculate(graph.vocabulary.symbols[entry.symbol].name, operands) : undefined;
      if (value !== undefined && Math.abs(value) <= graph.retention.numbers) {
        graph.entries.splice(graph.entries.indexOf(entry), 1);
        if (!isLost(entry)) pending.push(graph.classOfNumber(requireExact(value)), entry.result);
        else onLoss?.(entry);
        graph.inexact ||= isLost(entry);
      } else {
        graph.inexact ||= value !== undefined;
        if (!isLost(entry) && !this.learn(entry)) return false;
      }
    }
    return true;
  }

  beforeForgetting(): void {
    const { graph } = this;
    if (graph.retention.writes < Infinity && graph.entries.some((entry) => this.isOpen(entry))) graph.inexact = true;
  }

  pin(hold: (c: number) => void): void {
    if (this.graph.retention.writes < Infinity) return;
    for (const entry of this.graph.entries) if (this.isOpen(entry)) entry.args.forEach(hold);
  }
}
