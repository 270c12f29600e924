import { answersOfInit } from '../abstraction/init.js';
import { compile } from '../program/compile.js';
import type { Task } from '../program/ir.js';
import { asLimit, Budget } from '../support/budget.js';
import { present } from '../support/collections.js';
import { decode } from '../syntax/decode.js';
import { errorAt, InputError, type Warning } from '../syntax/diagnostic.js';
import type { Source } from '../syntax/source.js';

/** A text or a file's bytes, alone or with the name that messages should call it by. */
export type Input = string | Uint8Array | { readonly name: string; readonly content: string | Uint8Array };

/** Properties, beyond those that stand in the program. */
export interface Specification {
  readonly specs?: readonly Input[];
  /** Lone formulas. They are named `ctl1`, `ltl1` and so on. */
  readonly ctl?: readonly string[];
  readonly ltl?: readonly string[];
}

/** A program and its properties, read and found well-formed. Only `parse` makes one. */
export interface Problem {
  readonly warnings: readonly Warning[];
}

const tasks = new WeakMap<Problem, Task>();

/** Reads a program and its properties. Throws an InputError if they are not well-formed. */
export function parse(program: Input, specification: Specification = {}): Problem {
  const task = compile(sourceOf(program, 'program'), specSources(specification), specification);
  try {
    answersOfInit(task.program, new Budget());
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw errorAt(present(task.program.init).span, `'init' is too large: ${asLimit(error).message}`);
  }
  const problem = { warnings: task.warnings };
  tasks.set(problem, task);
  return problem;
}

export function taskOf(problem: Problem): Task {
  const task = tasks.get(problem);
  if (task === undefined) throw new TypeError('expected the result of parse()');
  return task;
}

export function specSources({ specs = [], ctl = [], ltl = [] }: Specification): Source[] {
  if (![specs, ctl, ltl].every(Array.isArray)) throw new TypeError('specs, ctl and ltl must be arrays');
  return specs.map((spec) => sourceOf(spec, 'spec'));
}

function sourceOf(input: Input, defaultName: string): Source {
  const isBare = typeof input === 'string' || input instanceof Uint8Array;
  return isBare ? decode(defaultName, input) : decode(input.name, input.content);
}
