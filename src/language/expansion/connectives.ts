/** The formulas that shorthands stand for. */
import type * as Ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';

type Expression = Ast.Expression;

export function chain(kind: 'and' | 'or', operands: readonly Expression[], span: Span): Expression {
  const neutral: Expression = { kind: 'literal', value: kind === 'and', isKnown: true, span };
  // The neutral value makes even a lone operand a condition.
  const all = operands.length < 2 ? [neutral, ...operands] : operands;
  return all.reduce((left, right) => settled({ kind, left, right, isBracketed: true, span }));
}

/** A connective of two known truth values is one itself. */
export function settled(node: Ast.Connective): Expression {
  const { kind, left, right, span } = node;
  if (left.kind !== 'literal' || right.kind !== 'literal' || !(left.isKnown ?? right.isKnown)) return node;
  const [a, b] = [left.value === true, right.value === true];
  return {
    kind: 'literal',
    value: { and: a && b, or: a || b, implies: !a || b, iff: a === b }[kind],
    isKnown: true,
    span,
  };
}
