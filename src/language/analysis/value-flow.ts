/**
 * Finds the terms whose value is always one of a few known ones. A state of any model knows as much, since it keeps
 * the known value of every variable that it holds.
 */
import type { Budget } from '../../support/budget.js';
import { groupBy, present } from '../../support/collections.js';
import type { Action, Program, Task } from '../program/ir.js';
import { forEachNode, writtenBy } from '../program/walk.js';
import { soleUsers } from './sharing.js';
import { valueAt, withValue } from './tables.js';
import { ValueEvaluator, type Flow, type Store } from './value-evaluator.js';
import { NONE, UNKNOWN, type Contents } from './value-sets.js';

const NOTHING: Contents = { value: NONE };

export class ValueFlow {
  readonly values: ValueEvaluator;
  private readonly stores = new Map<number, Store>();
  private readonly pending = new Set<number>();
  private readonly program: Program;
  /** No pending location is higher. */
  private highest = 0;
  /** What each variable may hold at any time while the processes run. */
  private shared: Flow;
  private leaving: Flow;
  private failing: Flow;

  constructor({ program, atoms }: Task, opaque: ReadonlySet<number>, budget: Budget) {
    this.program = program;
    this.values = new ValueEvaluator(program, opaque, budget);
    const [main] = program.threads;
    this.arrive(main.entry, this.run(program.init?.body ?? [], { value: UNKNOWN }));
    this.settle();
    const beforeProcesses = [...this.stores.values()];
    this.runProcesses(this.stores.get(main.end));
    const anyTime = [...beforeProcesses, this.failing].reduce((a, b) => this.values.join(a, b), this.shared);
    // A state formula is taken apart before it is evaluated, so none of its parts can count on another.
    for (const { condition } of atoms) {
      forEachNode(
        condition,
        (node) => ('left' in node || node.kind === 'relation') && this.values.split(node, anyTime),
      );
    }
  }

  /** Each in turn, until what they share stops growing. A process can follow a variable that no other writes. */
  private runProcesses(start: Flow): void {
    const { locations, threads } = this.program;
    const written = groupBy(soleUsers(this.program, writtenBy), ([, thread]) => thread);
    const places = groupBy(locations.keys(), (location) => locations[location].thread);
    this.shared = start;
    for (let before: Flow; this.shared && this.shared !== before;) {
      before = this.shared;
      for (let thread = 1; thread < threads.length; thread++) {
        const own = written.get(thread) ?? [];
        this.arrive(threads[thread].entry, start);
        for (const location of places.get(thread) ?? []) this.schedule(location);
        this.settle(own.reduce((store, [variable]) => withValue(store, variable, NOTHING), this.shared));
      }
    }
  }

  /**
   * `interference` is what other processes may have written before any step. Statements are numbered backwards, so going
   * down from the highest finishes each branch and loop before what follows it.
   */
  private settle(interference?: Store): void {
    while (this.pending.size > 0) {
      const location = this.highest--;
      const store = this.pending.delete(location) ? this.stores.get(location) : undefined;
      if (store) this.run(this.program.locations[location].body, this.values.join(interference, store));
    }
  }

  private schedule(location: number): void {
    this.highest = this.pending.size > 0 ? Math.max(this.highest, location) : location;
    this.pending.add(location);
  }

  private arrive(location: number, flow: Flow): void {
    if (!flow) return;
    if (this.program.locations[location].thread > 0) this.shared = this.values.join(this.shared, flow);
    const before = this.stores.get(location);
    const after = present(this.values.join(before, flow));
    if (after === before) return;
    this.stores.set(location, after);
    this.schedule(location);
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
          value.kind === 'map' ? valueAt(store, value.map) : { value: this.values.evaluate(value, store) },
        );
        return action.targets.reduce((next, target, i) => this.values.written(target, keys[i], values[i], next), store);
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
        if (action.kind === 'assert') this.failing = this.values.join(this.failing, failed);
        return passed;
      }
    }
  }
}
