import type { Task } from '../../language/program/ir.js';
import { decode } from '../../language/syntax/decode.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import type { Source } from '../../language/syntax/source.js';
import { answersOfInit } from '../../models/abstraction/init.js';
import { Budget, during, type Limits } from '../../support/budget.js';
import { readTask, type ReadingOptions } from './reading.js';

/** A text or a file's bytes, alone or with the name that messages should call it by. */
export type Input = string | Uint8Array | { readonly name: string; readonly content: string | Uint8Array };

/** Properties, beyond those that stand in the program. */
export interface Specification extends ReadingOptions {
  readonly specs?: readonly Input[];
}

/** A program and its properties, read and found well-formed. Only `parse` makes one. */
export interface Problem {
  readonly warnings: readonly Warning[];
}

const tasks = new WeakMap<Problem, Task>();

/** Reads a program and its properties. Throws an InputError if they are not well-formed, and a LimitError at a limit. */
export function parse(program: Input, specification: Specification = {}, limits: Limits = {}): Problem {
  const budget = new Budget(limits);
  const problem = compileProblem(program, specification, budget);
  validateInit(problem, budget);
  return problem;
}

/** The first half of `parse`. After it the properties are known, so a limit in the second half can be reported for each. */
export function compileProblem(program: Input, specification: Specification, budget: Budget): Problem {
  const task = during('parsing', budget, () =>
    readTask(sourceOf(program, 'program'), specSources(specification), specification, budget),
  );
  const problem = { warnings: task.warnings };
  tasks.set(problem, task);
  return problem;
}

export function validateInit(problem: Problem, budget: Budget): void {
  during("running 'init'", budget, () => answersOfInit(taskOf(problem).program, budget));
}

export function taskOf(problem: Problem): Task {
  const task = tasks.get(problem);
  if (task === undefined) throw new TypeError('expected the result of parse()');
  return task;
}

export function specSources({ specs = [], ctl = [], ltl = [], only = [], skip = [] }: Specification): Source[] {
  if (![specs, ctl, ltl, only, skip].every(Array.isArray)) {
    throw new TypeError('specs, ctl, ltl, only and skip must be arrays');
  }
  return specs.map((spec) => sourceOf(spec, 'spec'));
}

export function sourceOf(input: Input, defaultName: string): Source {
  const isBare = typeof input === 'string' || input instanceof Uint8Array;
  return isBare ? decode(defaultName, input) : decode(input.name, input.content);
}
