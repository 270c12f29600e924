import type {
  Action,
  Application,
  Comparison,
  Condition,
  Fresh,
  Location,
  Lookup,
  Ordering,
  Query,
  Relation,
  SameMaps,
} from '../../language/program/ir.js';
import { calculate } from '../../support/arithmetic.js';
import type { Budget } from '../../support/budget.js';
import { last, present } from '../../support/collections.js';
import { AFFIRMED, AnswerPlan, REFUTED, type Coin, type Script } from './answers.js';
import { FALSE_CLASS, isLost, TRUE_CLASS, UNBOUND } from './congruence-graph.js';
import type { Data } from './data.js';
import type { Machine } from './interpreter.js';
import type { Observer } from './observer.js';
import { requireExact } from './theories/arithmetic.js';
import type { Entry } from './theory.js';

export type Code = Condition | Location;

const MANY_RUNS = 64;

/** Told of each guess that no earlier run has made. It may find that the rest of the run has been seen before. */
export interface Shortcut {
  repeats(question: Condition, answer: number): boolean;
}

/**
 * Runs code on a state's data, once for each way of answering its open questions:
 *
 *     machine.begin();
 *     do { load the data; run the code; if (machine.feasible) use the outcome; } while (machine.next());
 *
 * Running again from the start needs no copies of the graph and no recursion.
 */
export class SymbolicMachine implements Machine {
  /** False once the answers so far contradict each other. The rest of such a run means nothing. */
  feasible = true;
  /** Whether this run gave an answer that the graph left open. */
  guessed = false;
  observer: Observer | undefined;
  /** Asked for a shortcut through code that turns out to have many ways. */
  findShortcut: ((code: Code) => Shortcut) | undefined;
  /** The value of each query that the code may ask. One that is missing is open. */
  queries: ReadonlyMap<Query, boolean> = new Map();
  /** The result furthest from 0 that arithmetic which may grow has given, and where. */
  readonly growth: { size: number; term?: Application } = { size: 0 };
  readonly plan = new AnswerPlan();
  private script: Script | undefined;
  private code: Code | undefined;
  private shortcut: Shortcut | undefined;
  private readonly scripted = { answers: 0, keyAnswers: 0 };
  private isComparingKeys = false;
  /** What `*` has given in the current assignment, which no variable has yet. */
  private readonly pending: number[] = [];

  constructor(
    readonly data: Data,
    private readonly budget: Budget,
  ) {}

  /** With a script, a run gives those answers to all questions, open or not. With the `code`, runs may be left out. */
  begin(guide?: Script | Coin, code?: Code): void {
    const coin = typeof guide === 'function' ? guide : undefined;
    this.script = typeof guide === 'function' ? undefined : guide;
    this.code = code;
    this.shortcut = undefined;
    this.plan.begin(coin);
    this.restart();
  }

  /** Moves on to the next run, if there is one. */
  next(): boolean {
    this.budget.spend(1 + this.plan.depth + this.data.cost);
    if (!this.plan.advance()) return false;
    if (this.plan.runs === MANY_RUNS && this.code) this.shortcut = this.findShortcut?.(this.code);
    this.restart();
    return true;
  }

  read(variable: number): number {
    return this.data.read(variable);
  }

  write(variable: number, value: number): void {
    this.data.write(variable, value);
  }

  literal(value: number | boolean): number {
    return this.data.literal(typeof value === 'boolean' ? value : this.exact(value));
  }

  unknownValue(): number {
    const value = this.data.open().newClass();
    this.pending.push(value);
    return value;
  }

  assigning(): void {
    if (this.pending.length > 0) this.pending.length = 0;
  }

  freshValue(term: Fresh): number {
    const { data } = this;
    const sort = present(data.open().vocabulary.sorts.ofLeaves.get(term));
    const value = data.fresh.draw(sort, (variable) => data.isInGraph(variable), this.pending);
    data.maps.noteFreshKey(value, sort);
    return value;
  }

  apply(term: Application, args: number[]): number {
    const isOperator = this.data.graph.vocabulary.symbols[term.symbol].role === 'operator';
    return isOperator ? this.operate(term, args) : this.entryFor(term.symbol, this.toClasses(args), term).result;
  }

  readCell(map: number, values: number[], term?: Lookup): number {
    const graph = this.data.open();
    const log = this.data.maps.logOf(map);
    this.isComparingKeys = true;
    // A comparison may merge classes, so each write is looked up anew.
    let place = (log?.writes.length ?? 0) - 1;
    while (log && place >= 0 && !values.every((key, i) => this.areEqual(key, log.writes[place][i]))) place--;
    this.isComparingKeys = false;
    if (log && place >= 0) return last(log.writes[place]);
    if (log && log.fill !== UNBOUND && log.foldedAt === 0) return log.fill;
    const select = present(graph.vocabulary.variables[map].select);
    const args = this.toClasses([graph.read(map), ...values]);
    if (log && log.foldedAt > 0 && !graph.lookUp(select, args)) {
      graph.inexact = true;
      if (this.feasible) this.observer?.missedWrite?.(map, log.foldedAt - 1);
    }
    return this.entryFor(select, args, term).result;
  }

  writeCell(map: number, keys: number[], value: number): void {
    this.data.open();
    this.data.maps.write(map, this.toClasses(keys), this.data.classOf(value));
  }

  fill(map: number, value?: number): void {
    this.data.open();
    this.data.maps.fill(map, value === undefined ? UNBOUND : this.data.classOf(value));
  }

  copy(map: number, source: number): void {
    this.data.open();
    this.data.maps.copy(map, source);
  }

  areEqual(first: number, second: number, comparison?: Comparison | SameMaps): boolean {
    const { data, observer } = this;
    if (!this.feasible) return false;
    if (first < 0 && second < 0 && (first === second || data.known.areApart(-first, -second))) {
      return this.known(first === second);
    }
    const [left, right] = [data.classOf(first), data.classOf(second)];
    observer?.comparing?.(left, right, comparison);
    if (left === right || data.graph.areApart(left, right)) return this.known(left === right);
    const answer = this.guess();
    if (answer) this.merge(left, right);
    else data.graph.separate(left, right);
    if (comparison) this.passed(comparison, Number(answer));
    return answer;
  }

  /** Asks whether the first is below the second, and if not, whether they are equal. */
  compare(first: number, second: number, ordering: Ordering): number {
    const { data } = this;
    if (!this.feasible) return 0;
    const [a, b] = [data.numberOf(first), data.numberOf(second)];
    const settled = (sign: number): number => (this.known(sign < 0) ? -1 : this.known(sign === 0) ? 0 : 1);
    if (a !== undefined && b !== undefined) return settled(a - b);
    const [left, right] = [data.classOf(first), data.classOf(second)];
    this.observer?.ordered?.(ordering);
    if (left === right) return settled(0);
    if (data.order.separates(left, right)) return settled(data.order.isBelow(left, right) ? -1 : 1);
    const sign = this.guess() ? -1 : this.areEqual(left, right) ? 0 : 1;
    if (sign !== 0) data.order.learn(sign < 0 ? left : right, sign < 0 ? right : left);
    this.passed(ordering, sign);
    return sign;
  }

  areRelated(relation: Relation, values: number[]): boolean {
    if (!this.feasible) return false;
    const { symbol } = relation;
    const [graph, args] = [this.data.open(), this.toClasses(values)];
    const entry = graph.lookUp(symbol, args);
    if (entry !== undefined) return this.known(entry.result === TRUE_CLASS);
    const answer = this.guess();
    graph.record({ symbol, args, result: answer ? TRUE_CLASS : FALSE_CLASS });
    this.passed(relation, Number(answer));
    return answer;
  }

  /** A free choice is no guess: both answers are real. */
  choose(test?: Condition): boolean {
    const answer = this.feasible && this.nextAnswer() === AFFIRMED;
    if (test) this.passed(test, Number(answer));
    return answer;
  }

  ask(query: Query): boolean {
    if (!this.feasible) return false;
    const value = this.queries.get(query);
    if (value !== undefined) return this.known(value);
    this.data.open().inexact = true;
    return this.guess();
  }

  missedArray(): void {
    if (this.feasible) throw new Error("a key is not among its array's");
  }

  tested(action: Action, result: boolean): void {
    if (this.feasible) this.observer?.tested?.(action, result);
  }

  private operate(term: Application, values: number[]): number {
    const { data, growth } = this;
    const operands = values.map((value) => data.numberOf(value));
    const areNumbers = operands.every((operand) => operand !== undefined);
    const result = areNumbers ? calculate(data.graph.vocabulary.symbols[term.symbol].name, operands) : undefined;
    if (result !== undefined && (!term.mayGrow || Math.abs(result) <= data.graph.retention.numbers)) {
      if (term.mayGrow && Math.abs(result) > growth.size) Object.assign(growth, { size: Math.abs(result), term });
      return this.literal(result);
    }
    const entry = this.entryFor(term.symbol, this.toClasses(values), term);
    data.arithmetic.learn(entry);
    if (result !== undefined) data.graph.inexact = true;
    if (this.feasible) {
      this.observer?.leftOpen?.(
        term,
        result !== undefined ? 'growth' : data.arithmetic.isOpen(entry) ? 'operands' : 'operand',
      );
    }
    return entry.result;
  }

  private exact(value: number): number {
    return this.feasible ? requireExact(value) : 0;
  }

  private entryFor(symbol: number, args: number[], term?: Application | Lookup): Entry {
    const graph = this.data.open();
    const entry = graph.lookUp(symbol, args) ?? { symbol, args, result: UNBOUND };
    if (entry.args === args) graph.record(Object.assign(entry, { result: graph.newClass() }));
    else if (isLost(entry)) {
      if (this.feasible) this.observer?.needed?.(entry, term);
      graph.revive(entry);
    }
    return entry;
  }

  private toClasses(values: number[]): number[] {
    for (let i = 0; i < values.length; i++) values[i] = this.data.classOf(values[i]);
    return values;
  }

  private merge(left: number, right: number): void {
    const { observer } = this;
    if (this.data.graph.merge(left, right, observer?.needed && ((lost): void => observer.needed?.(lost)))) return;
    this.feasible = false;
    if (!this.scriptForNow) this.plan.refute();
  }

  private passed(question: Condition, answer: number): void {
    if (this.shortcut && this.feasible && this.plan.isOnNewGround && this.shortcut.repeats(question, answer)) {
      this.feasible = false;
    }
  }

  private restart(): void {
    this.scripted.answers = this.scripted.keyAnswers = 0;
    this.assigning();
    this.feasible = true;
    this.guessed = false;
    this.observer?.started?.();
  }

  private get scriptForNow(): readonly boolean[] | undefined {
    return this.isComparingKeys ? this.script?.keyAnswers : this.script?.answers;
  }

  private fromScript(): boolean | undefined {
    return this.scriptForNow?.[this.isComparingKeys ? this.scripted.keyAnswers++ : this.scripted.answers++];
  }

  private known(answer: boolean): boolean {
    if (this.script && this.scriptForNow && this.fromScript() !== answer) this.feasible = false;
    this.observer?.answered?.(answer, this.isComparingKeys);
    return answer;
  }

  private guess(): boolean {
    const answer = this.nextAnswer();
    this.guessed ||= answer !== REFUTED;
    return answer === AFFIRMED;
  }

  private nextAnswer(): number {
    const answer = this.script && this.scriptForNow ? Number(!this.fromScript()) : this.plan.next();
    this.observer?.answered?.(answer === AFFIRMED, this.isComparingKeys);
    return answer;
  }
}
