/** Making and walking conditions. */
import type { Choice, Condition, Query, Term } from './ir.js';

export const TRUE: Condition = { kind: 'and', operands: [] };
export const FALSE: Condition = { kind: 'or', operands: [] };

export function variableTerm(variable: number): Term {
  return { kind: 'variable', variable };
}

export function not(operand: Condition): Condition {
  if (operand.kind === 'not') return operand.operand;
  return operand.kind === 'comparison' ? { ...operand, equal: !operand.equal } : { kind: 'not', operand };
}

function joined(kind: 'and' | 'or', parts: readonly Condition[]): Condition {
  const flattened = (part: Condition): Condition[] => (part.kind === kind ? part.operands.flatMap(flattened) : [part]);
  const operands = parts.flatMap(flattened);
  // The neutral constant has been flattened away, so an empty operand is the other one.
  const decisive = operands.find((part) => 'operands' in part && part.operands.length === 0);
  return decisive ?? (operands.length === 1 ? operands[0] : { kind, operands });
}

export function allOf(parts: readonly Condition[]): Condition {
  return joined('and', parts);
}

export function anyOf(parts: readonly Condition[]): Condition {
  return joined('or', parts);
}

export function implies(premise: Condition, conclusion: Condition): Condition {
  return { kind: 'implies', operands: [premise, conclusion] };
}

export function must(operand: Condition): Condition {
  return { kind: 'must', operand };
}

export function may(operand: Condition): Condition {
  return not(must(not(operand)));
}

export function conjunctsOf(condition: Condition): readonly Condition[] {
  return condition.kind === 'and' ? condition.operands : [condition];
}

export function isQuery(condition: Condition): condition is Query {
  return ['at', 'end', 'must', 'served'].includes(condition.kind);
}

/** The parts of a condition that are not connectives. A `must` is one such part. */
export function leavesOf(condition: Condition): Condition[] {
  if (condition.kind === 'not') return leavesOf(condition.operand);
  return 'operands' in condition ? condition.operands.flatMap(leavesOf) : [condition];
}

/** Whether the condition is plainly true or false in a state: it has no comparison outside `must` and `may`. */
export function isPlain(condition: Condition): boolean {
  return leavesOf(condition).every(isQuery);
}

export function forEachVariable(node: Condition | Term | Choice, visit: (variable: number) => void): void {
  if (node.kind === 'variable') visit(node.variable);
  else if (node.kind === 'comparison') for (const side of [node.left, node.right]) forEachVariable(side, visit);
  else if ('args' in node) for (const arg of node.args) forEachVariable(arg, visit);
  else if ('operands' in node) for (const operand of node.operands) forEachVariable(operand, visit);
  else if ('operand' in node) forEachVariable(node.operand, visit);
}
