/** Values that are known before the program runs: numbers, truth values and `distinct` constants. */
import { calculate, satisfies } from '../../support/arithmetic.js';
import { cached } from '../../support/collections.js';
import type { Expression, Item } from '../syntax/ast.js';

export function textOf(known: Expression): string {
  return known.kind === 'word' ? known.name.text : known.kind === 'literal' ? String(known.value) : '';
}

export function numberOf(expression: Expression): number | undefined {
  return expression.kind === 'literal' && Number.isSafeInteger(expression.value) ? Number(expression.value) : undefined;
}

export class KnownExpressions {
  /** The `distinct` declarations that each constant is in. */
  private readonly declarations = new Map<string, Item[]>();

  constructor(items: readonly Item[]) {
    for (const item of items) {
      if (item.kind === 'distinct') {
        for (const { text } of item.names) cached(this.declarations, text, () => []).push(item);
      }
    }
  }

  isConstant(name: string): boolean {
    return this.declarations.has(name);
  }

  has(expression: Expression): boolean {
    if (expression.kind === 'word') return this.isConstant(expression.name.text);
    return (
      expression.kind === 'literal' && (typeof expression.value === 'boolean' || numberOf(expression) !== undefined)
    );
  }

  /** The expression's value, where its known operands settle it, and otherwise the expression. */
  folded(expression: Expression): Expression {
    const value = this.valueOf(expression);
    const isExact = typeof value === 'boolean' || Number.isSafeInteger(value);
    return isExact && value !== undefined
      ? { kind: 'literal', value, isKnown: true, span: expression.span }
      : expression;
  }

  private valueOf(expression: Expression): number | boolean | undefined {
    if (expression.kind === 'not') {
      return this.has(expression.operand) && expression.operand.isKnown
        ? textOf(expression.operand) !== 'true'
        : undefined;
    }
    if (expression.kind === 'arithmetic') {
      const numbers = expression.operands.map(numberOf);
      return numbers.every((number) => number !== undefined) ? calculate(expression.operator, numbers) : undefined;
    }
    if (expression.kind !== 'comparison') return undefined;
    const { operator, left, right } = expression;
    const [a, b] = [numberOf(left), numberOf(right)];
    if (a !== undefined && b !== undefined) return satisfies(operator, a - b);
    if (!this.has(left) || !this.has(right) || !(left.isKnown ?? right.isKnown)) return undefined;
    if (textOf(left) === textOf(right)) return satisfies(operator, 0);
    return (operator === '==' || operator === '!=') && this.areApart(left, right) ? operator === '!=' : undefined;
  }

  private areApart(left: Expression, right: Expression): boolean {
    const [a, b] = [left, right].map((known) => this.declarations.get(textOf(known)));
    return a === undefined || b === undefined || a.some((declaration) => b.includes(declaration));
  }
}
