/**
 * Finds the terms whose value is always one of a few known ones. A state of any model knows as much, since it keeps
 * the known value of every variable that it holds.
 */
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import type { Action, Program, Task } from '../program/ir.js';
import { forEachNode, writtenBy } from '../program/walk.js';
import { soleUsers } from './sharing.js';
import { ValueEvaluator, type Flow, type Store } from './value-evaluator.js';
import { joined, UNKNOWN, type Contents } from './value-sets.js';

export class ValueFlow {
  readonly values: ValueEvaluator;
  private readonly stores = new Map<number, Store>();
  private readonly pending = new Set<number>();
  private readonly program: Program;
  /** The process that writes each variable. It can follow one that no other writes from step to step. */
  private readonly writers: ReadonlyMap<number, number>;
  private hasSharedGrown = false;
  private leaving: Flow;
  private failing: Flow;

  constructor({ program, atoms }: Task, opaque: ReadonlySet<number>, budget: Budget) {
    this.program = program;
    this.values = new ValueEvaluator(program, opaque, budget);
    const [main, ...processes] = program.threads;
    this.writers = soleUsers(program, writtenBy);
    this.arrive(main.entry, this.run(program.init?.body ?? [], new Map()));
    this.settle();
    const beforeProcesses = [...this.stores.values()];
    const start = this.stores.get(main.end);
    if (start) {
      this.values.shared = new Map(start);
      for (const { entry } of processes) this.arrive(entry, start);
      do {
        this.hasSharedGrown = false;
        for (const location of this.stores.keys()) {
          if (program.locations[location].thread > 0) this.pending.add(location);
        }
      } while (this.settle());
    }
    const anyTime = [...beforeProcesses, this.failing].reduce<Flow>(
      (a, b) => this.values.join(a, b, false),
      start && this.values.shared,
    );
    this.values.shared = new Map();
    // A state formula is taken apart before it is evaluated, so none of its parts can count on another.
    for (const { condition } of atoms) {
      forEachNode(
        condition,
        (node) => ('left' in node || node.kind === 'relation') && this.values.split(node, anyTime),
      );
    }
  }

  /** Returns whether what the processes share has grown. */
  private settle(): boolean {
    for (const location of this.pending) {
      this.pending.delete(location);
      this.run(this.program.locations[location].body, this.stores.get(location));
    }
    return this.hasSharedGrown;
  }

  private arrive(location: number, flow: Flow): void {
    if (!flow) return;
    const { thread } = this.program.locations[location];
    const before = this.stores.get(location);
    const own = thread === 0 ? flow : new Map([...flow].filter(([variable]) => this.writers.get(variable) === thread));
    if (thread > 0) this.share(flow);
    const after = present(this.values.join(before, own));
    if (after === before) return;
    this.stores.set(location, after);
    this.pending.add(location);
  }

  private share(store: Store): void {
    for (const [variable, contents] of store) {
      const before = this.values.shared.get(variable) ?? UNKNOWN;
      const after = joined(before, contents);
      if (after === before) continue;
      this.values.shared.set(variable, after);
      this.hasSharedGrown = true;
    }
  }

  private run(actions: readonly Action[], start: Flow): Flow {
    return actions.reduce((flow: Flow, action) => flow && this.perform(action, flow), start);
  }

  private perform(action: Action, store: Store): Flow {
    switch (action.kind) {
      case 'goto': {
        this.arrive(action.target, store);
        return;
      }
      case 'leave':
        return void (this.leaving = this.values.join(this.leaving, store));
      case 'call': {
        const outer = this.leaving;
        this.leaving = undefined;
        const flow = this.values.join(this.run(action.body, store), this.leaving);
        this.leaving = outer;
        return flow;
      }
      case 'assign': {
        const keys = action.targets.map((target) => this.values.cellsOf(target, store));
        const values = action.values.map((value): Contents =>
          value.kind === 'map' ? this.values.contents(value.map, store) : { rest: this.values.evaluate(value, store) },
        );
        const next = new Map(store);
        action.targets.forEach((target, i) => this.values.write(target, keys[i], values[i], next));
        return next;
      }
      case 'branch': {
        let [rest, ends]: Flow[] = [store, undefined];
        for (const { test, body } of action.arms) {
          const [taken, skipped] = this.values.split(test, rest);
          [rest, ends] = [skipped, this.values.join(ends, this.run(body, taken))];
        }
        return this.values.join(ends, this.run(action.otherwise, rest));
      }
      default: {
        const [passed, failed] = this.values.split(action.condition, store);
        // Properties are also evaluated in a state that has failed halfway through its step.
        if (action.kind === 'assert' && failed) {
          this.failing = this.values.join(this.failing, new Map([...this.values.shared, ...failed]), false);
        }
        return passed;
      }
    }
  }
}
