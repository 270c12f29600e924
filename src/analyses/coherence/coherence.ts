/** Decides the paper's definition of a coherent program. */
import type { CoherenceReport, Violation } from '../../evidence/results.js';
import { traceOf } from '../../evidence/traces/trace.js';
import { holdAll } from '../../language/analysis/holding.js';
import type { Program, Term } from '../../language/program/ir.js';
import { printTerm } from '../../language/program/print.js';
import { variablesIn } from '../../language/program/walk.js';
import { ClassNames } from '../../logic/euf/class-names.js';
import { isLost, type CongruenceGraph } from '../../logic/euf/congruence-graph.js';
import type { Observer } from '../../logic/euf/observer.js';
import type { Entry } from '../../logic/euf/theory.js';
import { Model } from '../../models/abstraction/model.js';
import { runAlong } from '../../models/abstraction/moves.js';
import type { StateSpace } from '../../models/abstraction/state-space.js';
import { asLimit, Budget, tooManyStates, type Limits } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { notCovered, requireCovered } from './coverage.js';

export function decideCoherence(program: Program, limits: Limits): CoherenceReport {
  const budget = new Budget(limits);
  requireCovered(program);
  try {
    const precision = { holding: holdAll(program), ghosts: 0, writes: 0, numbers: Infinity, forCoherence: true };
    const model = new Model(program, [], precision, budget);
    const watcher = new RuleWatcher(model.space);
    while (!watcher.breach && !model.isComplete) {
      if (model.explored >= budget.maxStates) throw tooManyStates(budget.maxStates);
      // One level at a time, so that all breaches found together are equally near.
      model.explore(Math.min(model.space.size, budget.maxStates), watcher);
    }
    if (!watcher.breach) return { schema: 1, coherent: true };
    const { rule, line, term, state, thread } = watcher.breach;
    const run = present(runAlong(model.space, model.space.pathTo(state)));
    const trace = traceOf(program, { ...precision, forCoherence: false }, run, { thread }, budget);
    return {
      schema: 1,
      coherent: false,
      violation: { rule, line, term, trace },
    };
  } catch (error) {
    throw asLimit(error);
  }
}

/** Of the steps that break a rule, notes the one on the earliest line. */
class RuleWatcher implements Observer {
  breach: (Omit<Violation, 'trace'> & { state: number; thread: number }) | undefined;

  constructor(private readonly space: StateSpace) {}

  readonly needed: Observer['needed'] = (_, term) => {
    if (term) this.note('memoizing', term);
  };

  readonly leftOpen: Observer['leftOpen'] = ({ span }) => {
    throw notCovered(span, 'arithmetic on values that are not numbers', this.space.program);
  };

  readonly ordered: Observer['ordered'] = ({ span }) => {
    throw notCovered(span, 'the order of values that are not numbers', this.space.program);
  };

  readonly comparing: Observer['comparing'] = (left, right, comparison) => {
    const {
      data: { graph },
      program,
    } = this.space;
    if (comparison?.kind !== 'comparison') return;
    const lost = comparison.onlySeparates ? undefined : lostAbove(graph, [left, right]);
    if (lost === undefined) return;
    this.note('early-assume', new ClassNames(graph, program, variablesIn(comparison)).application(lost));
  };

  private note(rule: Violation['rule'], term: Term): void {
    const {
      program,
      focused,
      stepper: { stepping },
    } = this.space;
    const line = this.space.lineOf(focused, stepping);
    if (line >= (this.breach?.line ?? Infinity)) return;
    this.breach = { rule, line, term: printTerm(term, program), state: focused, thread: stepping };
  }
}

/** A forgotten term that has one of `classes` as a subterm. */
function lostAbove({ entries }: CongruenceGraph, classes: readonly number[]): Entry | undefined {
  if (!entries.some(isLost)) return undefined;
  const reached = new Set(classes);
  for (const c of reached) {
    for (const entry of entries) {
      if (!entry.args.includes(c)) continue;
      if (isLost(entry)) return entry;
      reached.add(entry.result);
    }
  }
  return undefined;
}
