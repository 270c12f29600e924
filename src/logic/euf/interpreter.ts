/** The meaning of terms, conditions and steps, written once over any representation of values. */
import type {
  Action,
  Application,
  Arm,
  Assignment,
  Comparison,
  Condition,
  Element,
  Fresh,
  Lookup,
  Ordering,
  Query,
  Relation,
  SameMaps,
  Target,
  Term,
} from '../../language/program/ir.js';
import { satisfies } from '../../support/arithmetic.js';

/** Values are numbers that only the machine understands. It answers each question and remembers its answer. */
export interface Machine {
  read(variable: number): number;
  write(variable: number, value: number): void;
  literal(value: number | boolean): number;
  unknownValue(): number;
  freshValue(term: Fresh): number;
  apply(term: Application, args: number[]): number;
  readCell(map: number, keys: number[], term?: Lookup): number;
  writeCell(map: number, keys: number[], value: number): void;
  /** Without a value, the cells become unknown. */
  fill(map: number, value?: number): void;
  copy(map: number, source: number): void;
  areEqual(left: number, right: number, comparison?: Comparison | SameMaps): boolean;
  /** Negative, zero or positive. */
  compare(left: number, right: number, ordering: Ordering): number;
  areRelated(relation: Relation, args: number[]): boolean;
  /** Without a `test`, it is one of the choices that together pick a member of a set. */
  choose(test?: Condition): boolean;
  ask(query: Query): boolean;
  /** A key is none of its array's. That is a fault, unless the run is contradictory. */
  missedArray(): void;
  /** Told the result of each test, assertion and guard. */
  tested(action: Action, result: boolean, arm?: Arm): void;
  picked?(value: number): void;
  assigning?(assignment: Assignment): void;
}

/** The ways for `run` to end other than at a location. */
export const RAN_OUT = -1;
export const DISCARDED = -2;
export const WAITING = -3;
export const FAILED = -4;
const LEFT = -5;

const NO_KEYS: number[] = [];

export function evaluate(term: Term, machine: Machine): number {
  switch (term.kind) {
    case 'variable':
      return machine.read(term.variable);
    case 'literal':
      return machine.literal(term.value);
    case 'application':
      return machine.apply(term, evaluateAll(term.args, machine));
    case 'choice':
      return machine.unknownValue();
    case 'element':
      return machine.read(cellOf(term, evaluateAll(term.keys, machine), machine));
    case 'lookup':
      return machine.readCell(term.map, evaluateAll(term.keys, machine), term);
    case 'conditional':
      return evaluate(test(term.test, machine) ? term.whenTrue : term.whenFalse, machine);
    case 'one-of':
      return pick(term.options, machine);
    case 'fresh':
      return machine.freshValue(term);
    case 'map':
      // It is copied when it is written.
      return 0;
  }
}

function evaluateAll(terms: readonly Term[], machine: Machine): number[] {
  const values = new Array<number>(terms.length);
  for (let i = 0; i < terms.length; i++) values[i] = evaluate(terms[i], machine);
  return values;
}

/** By halving, so that a large set takes few choices. */
function pick(options: readonly Term[], machine: Machine): number {
  let [from, to] = [0, options.length];
  while (to - from > 1) {
    const middle = (from + to) >>> 1;
    if (machine.choose()) to = middle;
    else from = middle;
  }
  const value = evaluate(options[from], machine);
  machine.picked?.(value);
  return value;
}

function cellOf({ array }: Element, keys: readonly number[], machine: Machine): number {
  let index = 0;
  for (let i = 0; i < keys.length; i++) {
    const candidates = array.keys[i];
    let place = 0;
    while (place < candidates.length && !machine.areEqual(keys[i], evaluate(candidates[place], machine))) place++;
    if (place === candidates.length) {
      machine.missedArray();
      return array.map;
    }
    index = index * candidates.length + place;
  }
  return array.cells[index];
}

/** Left to right, with short-circuit. */
export function test(condition: Condition, machine: Machine): boolean {
  switch (condition.kind) {
    case 'comparison': {
      const left = evaluate(condition.left, machine);
      return machine.areEqual(left, evaluate(condition.right, machine), condition) === condition.equal;
    }
    case 'choice':
      return machine.choose(condition);
    case 'and':
      for (const operand of condition.operands) if (!test(operand, machine)) return false;
      return true;
    case 'or':
      for (const operand of condition.operands) if (test(operand, machine)) return true;
      return false;
    case 'not':
      return !test(condition.operand, machine);
    case 'order': {
      const left = evaluate(condition.left, machine);
      return satisfies(condition.operator, machine.compare(left, evaluate(condition.right, machine), condition));
    }
    case 'relation':
      return machine.areRelated(condition, evaluateAll(condition.args, machine));
    case 'implies':
      return !test(condition.operands[0], machine) || test(condition.operands[1], machine);
    case 'iff':
      return test(condition.operands[0], machine) === test(condition.operands[1], machine);
    case 'same-maps': {
      const keys = Array.from({ length: condition.arity }, () => machine.unknownValue());
      const [left, right] = condition.maps.map((map) => machine.readCell(map, [...keys]));
      return machine.areEqual(left, right, condition);
    }
    default:
      return machine.ask(condition);
  }
}

/** Runs one step, and returns the location that it leads to. */
export function run(actions: readonly Action[], machine: Machine): number {
  for (let i = 0; i < actions.length; i++) {
    const exit = perform(actions[i], machine);
    if (exit !== RAN_OUT) return exit;
  }
  return RAN_OUT;
}

function perform(action: Action, machine: Machine): number {
  switch (action.kind) {
    case 'goto':
      return action.target;
    case 'assign':
      assign(action, machine);
      return RAN_OUT;
    case 'branch':
      for (const arm of action.arms) if (passes(action, arm.test, machine, arm)) return run(arm.body, machine);
      return run(action.otherwise, machine);
    case 'await':
      return passes(action, action.condition, machine) ? RAN_OUT : WAITING;
    case 'assert':
      return passes(action, action.condition, machine) ? RAN_OUT : FAILED;
    case 'assume':
      return passes(action, action.condition, machine) ? RAN_OUT : DISCARDED;
    case 'call': {
      const exit = run(action.body, machine);
      return exit === LEFT ? RAN_OUT : exit;
    }
    case 'leave':
      return LEFT;
  }
}

function passes(action: Action, condition: Condition, machine: Machine, arm?: Arm): boolean {
  const result = test(condition, machine);
  machine.tested(action, result, arm);
  return result;
}

/** The keys, then the values, then the writes, each from left to right. */
function assign(assignment: Assignment, machine: Machine): void {
  const { targets, values } = assignment;
  machine.assigning?.(assignment);
  let keys: number[][] | undefined;
  for (let i = 0; i < targets.length; i++) {
    const target = targets[i];
    if (target.kind === 'lookup' || target.kind === 'element') (keys ??= [])[i] = evaluateAll(target.keys, machine);
  }
  const results = evaluateAll(values, machine);
  for (let i = 0; i < targets.length; i++) store(targets[i], keys?.[i] ?? NO_KEYS, values[i], results[i], machine);
}

function store(target: Target, keys: number[], source: Term, value: number, machine: Machine): void {
  switch (target.kind) {
    case 'variable':
      return machine.write(target.variable, value);
    case 'element':
      return machine.write(cellOf(target, keys, machine), value);
    case 'lookup':
      return machine.writeCell(target.map, keys, value);
    case 'every-element':
      return target.array.cells.forEach((cell) => machine.write(cell, value));
    case 'every-cell':
      return machine.fill(target.map, value);
    case 'map':
      return source.kind === 'map' ? machine.copy(target.map, source.map) : machine.fill(target.map);
  }
}
