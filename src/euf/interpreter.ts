/** The meaning of terms, conditions and steps, written once over any representation of values. */
import type { Action, Application, Choice, Comparison, Condition, Query, Term } from '../program/ir.js';

/** Values are numbers that only the machine understands. It answers each question and remembers its answer. */
export interface Machine {
  read(variable: number): number;
  write(variable: number, value: number): void;
  unknownValue(): number;
  apply(term: Application, args: number[]): number;
  areEqual(left: number, right: number, comparison: Comparison): boolean;
  areRelated(symbol: number, args: number[]): boolean;
  choose(): boolean;
  ask(query: Query): boolean;
  /** Told the result of each test, assertion and guard. */
  tested(action: Action, result: boolean): void;
}

/** The ways for `run` to end other than at a location. */
export const RAN_OUT = -1;
export const DISCARDED = -2;
export const WAITING = -3;
export const FAILED = -4;

function evaluate(term: Term | Choice, machine: Machine): number {
  if (term.kind === 'variable') return machine.read(term.variable);
  return term.kind === 'choice' ? machine.unknownValue() : machine.apply(term, evaluateAll(term.args, machine));
}

function evaluateAll(terms: readonly (Term | Choice)[], machine: Machine): number[] {
  const values = new Array<number>(terms.length);
  for (let i = 0; i < terms.length; i++) values[i] = evaluate(terms[i], machine);
  return values;
}

/** Left to right, with short-circuit. */
export function test(condition: Condition, machine: Machine): boolean {
  switch (condition.kind) {
    case 'choice':
      return machine.choose();
    case 'comparison': {
      const left = evaluate(condition.left, machine);
      return machine.areEqual(left, evaluate(condition.right, machine), condition) === condition.equal;
    }
    case 'relation':
      return machine.areRelated(condition.symbol, evaluateAll(condition.args, machine));
    case 'not':
      return !test(condition.operand, machine);
    case 'and':
      for (const operand of condition.operands) if (!test(operand, machine)) return false;
      return true;
    case 'or':
      for (const operand of condition.operands) if (test(operand, machine)) return true;
      return false;
    case 'implies':
      return !test(condition.operands[0], machine) || test(condition.operands[1], machine);
    case 'iff':
      return test(condition.operands[0], machine) === test(condition.operands[1], machine);
    default:
      return machine.ask(condition);
  }
}

/** Runs one step, and returns the location that it leads to. */
export function run(actions: readonly Action[], machine: Machine): number {
  for (const action of actions) {
    const exit = perform(action, machine);
    if (exit !== RAN_OUT) return exit;
  }
  return RAN_OUT;
}

function perform(action: Action, machine: Machine): number {
  switch (action.kind) {
    case 'goto':
      return action.target;
    case 'assign': {
      const values = evaluateAll(action.values, machine);
      for (let i = 0; i < action.targets.length; i++) machine.write(action.targets[i], values[i]);
      return RAN_OUT;
    }
    case 'branch':
      for (const arm of action.arms) if (passes(action, arm.test, machine)) return run(arm.body, machine);
      return run(action.otherwise, machine);
    case 'assert':
      return passes(action, action.condition, machine) ? RAN_OUT : FAILED;
    case 'assume':
      return passes(action, action.condition, machine) ? RAN_OUT : DISCARDED;
    case 'await':
      return passes(action, action.condition, machine) ? RAN_OUT : WAITING;
  }
}

function passes(action: Action, condition: Condition, machine: Machine): boolean {
  const result = test(condition, machine);
  machine.tested(action, result);
  return result;
}
