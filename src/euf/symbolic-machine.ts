import type { Action, Application, Comparison, Query } from '../program/ir.js';
import { LimitError, type Budget } from '../support/budget.js';
import { IntList } from '../support/int-list.js';
import { FALSE_CLASS, isLost, TRUE_CLASS, type CongruenceGraph, type Entry } from './congruence-graph.js';
import type { Machine } from './interpreter.js';

/** Hears of what happens during a run. The graph is in mid-step at each call. */
export interface Observer {
  started?(): void;
  answered?(answer: boolean): void;
  tested?(action: Action, result: boolean): void;
  comparing?(left: number, right: number, comparison: Comparison): void;
  /** A LOST entry is computed again as `term`, or has become congruent to another. */
  needed?(lost: Entry, term?: Application): void;
}

/** How an open question is answered in the current run. REFUTED: yes has turned out contradictory. */
const AFFIRMED = 0;
const DENIED = 1;
const REFUTED = 2;

const MAX_RUNS = 4_000_000;

/**
 * Runs code on a congruence graph, once for each way of answering its open questions:
 *
 *     machine.begin();
 *     do { load the graph; run the code; if (machine.feasible) use the outcome; } while (machine.next());
 *
 * Running again from the start needs no copies of the graph and no recursion.
 */
export class SymbolicMachine implements Machine {
  /** False once the answers so far contradict each other. The rest of such a run means nothing. */
  feasible = true;
  /** Whether this run gave an answer that the graph left open. */
  guessed = false;
  observer: Observer | undefined;
  /** The value of each query that the code may ask. One that is missing is open. */
  queries: ReadonlyMap<Query, boolean> = new Map();
  private readonly plan = new IntList();
  private depth = 0;
  private runs = 0;
  private script: readonly boolean[] | undefined;

  constructor(
    readonly graph: CongruenceGraph,
    private readonly budget: Budget,
  ) {}

  /** With a script, there is a single run, which gives those answers to all questions, open or not. */
  begin(script?: readonly boolean[]): void {
    this.script = script;
    this.plan.length = this.runs = 0;
    this.restart();
  }

  /** Moves on to the next run, if there is one. */
  next(): boolean {
    const { plan, graph } = this;
    this.budget.spend(1 + this.depth + (graph.boundCount >> 4) + graph.entries.length);
    while (plan.length > 0 && plan.items[plan.length - 1] !== AFFIRMED) plan.length--;
    if (plan.length === 0) return false;
    if (++this.runs > MAX_RUNS) {
      throw new LimitError('size', 'one step or state formula has over 4 million cases; split it into smaller ones');
    }
    plan.items[plan.length - 1] = this.feasible ? DENIED : REFUTED;
    this.restart();
    return true;
  }

  read(variable: number): number {
    return this.graph.read(variable);
  }

  write(variable: number, value: number): void {
    this.graph.write(variable, value);
  }

  unknownValue(): number {
    return this.graph.newClass();
  }

  apply(term: Application, args: number[]): number {
    const { graph } = this;
    const entry = graph.lookUp(term.symbol, args);
    if (entry === undefined) return graph.record({ symbol: term.symbol, args, result: graph.newClass() });
    if (!isLost(entry)) return entry.result;
    if (this.feasible) this.observer?.needed?.(entry, term);
    return graph.revive(entry);
  }

  areEqual(left: number, right: number, comparison: Comparison): boolean {
    const { graph, observer } = this;
    if (!this.feasible) return false;
    observer?.comparing?.(left, right, comparison);
    if (left === right || graph.areApart(left, right)) return this.known(left === right);
    const answer = this.guess();
    if (answer) this.feasible = graph.merge(left, right, observer?.needed && ((lost): void => observer.needed?.(lost)));
    else graph.separate(left, right);
    return answer;
  }

  areRelated(symbol: number, args: number[]): boolean {
    if (!this.feasible) return false;
    const entry = this.graph.lookUp(symbol, args);
    if (entry !== undefined) return this.known(entry.result === TRUE_CLASS);
    const answer = this.guess();
    this.graph.record({ symbol, args, result: answer ? TRUE_CLASS : FALSE_CLASS });
    return answer;
  }

  /** A free choice is no guess: both answers are real. */
  choose(): boolean {
    return this.feasible && this.nextAnswer() === AFFIRMED;
  }

  ask(query: Query): boolean {
    if (!this.feasible) return false;
    const value = this.queries.get(query);
    if (value !== undefined) return this.known(value);
    this.graph.inexact = true;
    return this.guess();
  }

  tested(action: Action, result: boolean): void {
    if (this.feasible) this.observer?.tested?.(action, result);
  }

  private restart(): void {
    this.depth = 0;
    this.feasible = true;
    this.guessed = false;
    this.observer?.started?.();
  }

  private known(answer: boolean): boolean {
    if (this.script && this.script[this.depth++] !== answer) this.feasible = false;
    this.observer?.answered?.(answer);
    return answer;
  }

  private guess(): boolean {
    const answer = this.nextAnswer();
    this.guessed ||= answer !== REFUTED;
    return answer === AFFIRMED;
  }

  private nextAnswer(): number {
    const { plan, script } = this;
    if (!script && this.depth === plan.length) plan.push(AFFIRMED);
    const answer = script ? (script[this.depth] ? AFFIRMED : DENIED) : plan.items[this.depth];
    this.depth++;
    this.observer?.answered?.(answer === AFFIRMED);
    return answer;
  }
}
