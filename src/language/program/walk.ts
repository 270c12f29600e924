/** Walking and rewriting the parts of a step. */
import type { Action, Assignment, Condition, FixedArray, Location, Program, Target, Term } from './ir.js';

export type Node = Term | Condition | Target;

/** The nodes directly inside one, in the order of evaluation. */
export function partsOf(node: Node): readonly Node[] {
  if ('operands' in node) return node.operands;
  if ('left' in node) return [node.left, node.right];
  if ('args' in node) return node.args;
  if ('keys' in node) return node.keys;
  if ('operand' in node) return [node.operand];
  if ('options' in node) return node.options;
  return node.kind === 'conditional' ? [node.test, node.whenTrue, node.whenFalse] : [];
}

/** A copy with each part replaced. A node without parts stays the same object. */
export function withParts<Whole extends Node>(whole: Whole, replace: <Part extends Node>(part: Part) => Part): Whole {
  const node: Node = whole;
  if ('operands' in node) return { ...whole, operands: node.operands.map(replace) };
  if ('left' in node) return { ...whole, left: replace(node.left), right: replace(node.right) };
  if ('args' in node) return { ...whole, args: node.args.map(replace) };
  if ('keys' in node) return { ...whole, keys: node.keys.map(replace) };
  if ('operand' in node) return { ...whole, operand: replace(node.operand) };
  if ('options' in node) return { ...whole, options: node.options.map(replace) };
  if (node.kind !== 'conditional') return whole;
  return { ...whole, test: replace(node.test), whenTrue: replace(node.whenTrue), whenFalse: replace(node.whenFalse) };
}

export function forEachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const part of partsOf(node)) forEachNode(part, visit);
}

/** The variables and maps that the node itself may read or, as a target, write. */
export function variablesAt(node: Node): readonly number[] {
  if (node.kind === 'variable') return [node.variable];
  if ('array' in node) return node.array.cells;
  return 'map' in node ? [node.map] : 'maps' in node ? node.maps : [];
}

export function forEachVariable(node: Node, visit: (variable: number) => void): void {
  forEachNode(node, (part) => variablesAt(part).forEach((variable) => visit(variable)));
}

export function variablesIn(node: Node): number[] {
  const variables: number[] = [];
  forEachVariable(node, (variable) => variables.push(variable));
  return variables;
}

/** The actions and all that are inside them. */
export function forEachAction(actions: readonly Action[], visit: (action: Action) => void): void {
  for (const action of actions) {
    visit(action);
    if (action.kind === 'call') forEachAction(action.body, visit);
    if (action.kind !== 'branch') continue;
    for (const arm of action.arms) forEachAction(arm.body, visit);
    forEachAction(action.otherwise, visit);
  }
}

export function actionsIn(actions: readonly Action[]): Action[] {
  const all: Action[] = [];
  forEachAction(actions, (action) => all.push(action));
  return all;
}

/** The locations, and `init`. */
export function stepsOf({ locations, init }: Program): Pick<Location, 'body' | 'span'>[] {
  return init ? [...locations, init] : [...locations];
}

/** What the action itself evaluates: tests, values, and the keys of targets. */
export function evaluatedBy(action: Action): readonly Node[] {
  if (action.kind === 'assign') return [...action.targets.flatMap(partsOf), ...action.values];
  if (action.kind === 'branch') return action.arms.map(({ test }) => test);
  return 'condition' in action ? [action.condition] : [];
}

export function forEachEvaluated(actions: readonly Action[], visit: (node: Node) => void): void {
  forEachAction(actions, (action) => evaluatedBy(action).forEach((node) => forEachNode(node, visit)));
}

export function readBy(actions: readonly Action[]): number[] {
  return actionsIn(actions).flatMap(evaluatedBy).flatMap(variablesIn);
}

export function writtenBy(actions: readonly Action[]): number[] {
  return actionsIn(actions).flatMap((action) => (action.kind === 'assign' ? action.targets.flatMap(variablesAt) : []));
}

/** The locations that a step may go to. */
export function targetsOf(actions: readonly Action[]): number[] {
  const targets: number[] = [];
  forEachAction(actions, (action) => action.kind === 'goto' && targets.push(action.target));
  return targets;
}

/** What to put in the place of the parts of a step. `other` is for an action without a body, once its condition is replaced. */
export interface Rewriting {
  condition?(condition: Condition): Condition;
  assignment?(assignment: Assignment): Action;
  other?(action: Action): Action;
}

export function rewritten(actions: readonly Action[], replace: Rewriting): Action[] {
  const conditionFor = (condition: Condition): Condition => replace.condition?.(condition) ?? condition;
  return actions.map((action): Action => {
    if (action.kind === 'assign') return replace.assignment?.(action) ?? action;
    if (action.kind === 'call') return { ...action, body: rewritten(action.body, replace) };
    if (action.kind !== 'branch') {
      const copy = 'condition' in action ? { ...action, condition: conditionFor(action.condition) } : action;
      return replace.other?.(copy) ?? copy;
    }
    const arms = action.arms.map((arm) => ({
      ...arm,
      test: conditionFor(arm.test),
      body: rewritten(arm.body, replace),
    }));
    return { kind: 'branch', arms, otherwise: rewritten(action.otherwise, replace) };
  });
}

/** A text that is the same for nodes that differ only in where they were written. */
export function meaningOf(node: Node): string {
  return JSON.stringify(node, (key, value: unknown) => {
    if (/span|binder/i.test(key)) return undefined;
    return key === 'array' ? (value as FixedArray).map : value instanceof Set ? [...(value as Set<number>)] : value;
  });
}
