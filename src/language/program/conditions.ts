/** Making conditions, and telling their kinds. */
import type { Condition, Literal, Query, VariableTerm } from './ir.js';
import { forEachNode, partsOf, type Node } from './walk.js';

export const TRUE: Condition = { kind: 'and', operands: [] };
export const FALSE: Condition = { kind: 'or', operands: [] };

export function variableTerm(variable: number): VariableTerm {
  return { kind: 'variable', variable };
}

export function literal(value: number | boolean): Literal {
  return { kind: 'literal', value };
}

export function not(operand: Condition): Condition {
  if (operand.kind === 'not') return operand.operand;
  return operand.kind === 'comparison'
    ? { ...operand, equal: !operand.equal, span: undefined }
    : { kind: 'not', operand };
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

export function isQuery(node: Node): node is Query {
  return ['at', 'end', 'must', 'moved', 'idle'].includes(node.kind);
}

/** The queries that evaluating a condition may ask. A `must` is one, and what is inside it is not. */
export function queriesIn(node: Node): Query[] {
  return isQuery(node) ? [node] : partsOf(node).flatMap(queriesIn);
}

/** Whether the condition is plainly true or false in a state: it has no comparison outside `must` and `may`. */
export function isPlain(condition: Condition): boolean {
  if (condition.kind === 'not') return isPlain(condition.operand);
  if ('operands' in condition) return condition.operands.every(isPlain);
  return isQuery(condition) || ('isDecided' in condition && condition.isDecided === true);
}

/** Whether the data alone settle the condition, wherever the threads stand. */
export function isAboutData(condition: Condition): boolean {
  let isAbout = true;
  forEachNode(condition, (node) => (isAbout &&= node.kind === 'must' || !isQuery(node)));
  return isAbout;
}

/** Whether evaluating it has one way only, whatever is known. */
export function teachesNothing(node: Node): boolean {
  if ('left' in node) return node.isDecided === true;
  return (
    !['relation', 'same-maps', 'lookup', 'fresh', 'one-of'].includes(node.kind) && partsOf(node).every(teachesNothing)
  );
}

/** The formula as a conjunction or a disjunction, seen through negations and implications. */
export function junctsOf(kind: 'and' | 'or', formula: Condition): Condition[] {
  if (formula.kind === 'not') return junctsOf(kind === 'and' ? 'or' : 'and', formula.operand).map(not);
  if (formula.kind === kind) return formula.operands.flatMap((operand) => junctsOf(kind, operand));
  if (formula.kind !== 'implies' || kind !== 'or') return [formula];
  return [...junctsOf('and', formula.operands[0]).map(not), ...junctsOf('or', formula.operands[1])];
}
