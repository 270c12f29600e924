import type {
  Action,
  Application,
  Arm,
  Assignment,
  Condition,
  Program,
  Query,
  Relation,
} from '../../language/program/ir.js';
import type { Span } from '../../language/syntax/source.js';
import type { Script } from '../../logic/euf/answers.js';
import type { Machine } from '../../logic/euf/interpreter.js';
import { cached, last, present } from '../../support/collections.js';
import type { AppliedTerm } from './closure.js';
import { Constraints } from './constraints.js';

/** A variable, or with `keys` a cell of a map, and the term that it has. */
export interface Access {
  readonly variable: number;
  readonly keys?: readonly number[];
  readonly term: number;
}

/** The whole history of a map. `base` is a term that stands for its unknown cells. */
export interface MapValue {
  readonly base: number;
  readonly fill?: number;
  readonly writes: readonly (readonly number[])[];
}

/** What one statement did. */
export class StatementEffects {
  span: Span | undefined;
  kind: Action['kind'] = 'assign';
  /** Of a test. */
  result: boolean | undefined;
  /** Those that the text has, as against the locals that a call leaves unknown. */
  readonly writes: Access[] = [];
  /** The maps that are filled or copied to. */
  readonly replaced: { map: number; before: MapValue | undefined; after: MapValue }[] = [];
  readonly applied: AppliedTerm[] = [];
  readonly tests = new Map<Condition, Leaf>();
}

/** A comparison, relation or query that was evaluated. */
export interface Leaf {
  readonly answer: boolean | number;
  readonly operands: readonly number[];
  readonly reads: readonly Access[];
}

/** What one step did, in terms of the path condition. */
export class Effects {
  /** For each `*` or set in order: a term where it is a value, a Boolean where it is a test. */
  readonly choices: (number | boolean)[] = [];
  readonly assigned = new Map<number, number>();
  readonly statements: StatementEffects[] = [];
  readonly leaves = new Map<Condition, Leaf>();
  /** The assertion that failed, if one did. */
  failed: Condition | undefined;
}

/** Runs code with the answers of a trace, and keeps the whole path condition, with nothing forgotten. Terms are numbers. */
export class PathCondition implements Machine {
  readonly constraints: Constraints;
  /** The first value of each variable that was read before it was written. */
  readonly start = new Map<number, number>();
  /** The map that each base began in. */
  readonly bases = new Map<number, number>();
  readonly startMaps = new Map<number, MapValue>();
  /** The keys of each read and write, by the map's `select`. */
  readonly touched = new Map<number, number[][]>();
  /** The variable or map that was first to get each `*` or fresh value. */
  readonly receivers = new Map<number, number>();
  private readonly current = new Map<number, number>();
  readonly maps = new Map<number, MapValue>();
  private answers: Iterator<boolean, undefined> = [].values();
  private keyAnswers: Iterator<boolean, undefined> = [].values();
  private effects = new Effects();
  private statement = new StatementEffects();
  private reads: Access[] = [];
  /** For each write that the assignment in progress has yet to make, last first: whether the text has it. */
  private dueWrites: boolean[] = [];

  constructor(private readonly program: Program) {
    this.constraints = new Constraints(program.symbols);
    for (const constants of program.distinct) {
      this.constraints.declare(constants.map((constant) => this.read(constant)));
    }
  }

  /** Runs `code` on this machine, which gives the script's answers to its questions. */
  follow({ answers, keyAnswers }: Required<Script>, code: (machine: Machine) => unknown): Effects {
    [this.answers, this.keyAnswers] = [answers.values(), keyAnswers.values()];
    [this.effects, this.reads] = [new Effects(), []];
    code(this);
    if (this.statement.applied.length > 0 || this.statement.tests.size > 0) this.finishStatement();
    return this.effects;
  }

  read(variable: number): number {
    const term = cached(this.current, variable, () => {
      const isCell = this.program.arrays.some(({ cells }) => variable >= cells[0] && variable <= last(cells));
      return cached(this.start, variable, () => this.constraints.newTerm(!isCell));
    });
    if (this.program.variables[variable].kind !== 'constant') this.reads.push({ variable, term });
    return term;
  }

  write(variable: number, value: number): void {
    this.current.set(variable, value);
    this.effects.assigned.set(variable, value);
    this.wrote({ variable, term: value });
  }

  literal(value: number | boolean): number {
    return this.constraints.literal(value);
  }

  unknownValue(): number {
    const term = this.constraints.newTerm();
    this.effects.choices.push(term);
    return term;
  }

  freshValue(): number {
    return this.constraints.fresh();
  }

  picked(value: number): void {
    this.effects.choices.push(value);
  }

  apply({ symbol }: Pick<Application, 'symbol'>, args: number[]): number {
    const term = this.constraints.apply(symbol, args);
    this.statement.applied.push({ term, symbol, args });
    return term;
  }

  readCell(map: number, keys: number[]): number {
    const { base, fill, writes } = this.valueOf(map);
    const hit = writes.findLast((write) =>
      keys.every((key, i) => this.relate(key, write[i], present(this.keyAnswers.next().value))),
    );
    const term = hit ? last(hit) : (fill ?? this.constraints.apply(this.touch(map, keys), [base, ...keys]));
    this.touch(map, keys);
    this.reads.push({ variable: map, keys, term });
    return term;
  }

  writeCell(map: number, keys: number[], value: number): void {
    const before = this.valueOf(map);
    this.touch(map, keys);
    const after = { ...before, writes: [...before.writes, [...keys, value]] };
    this.maps.set(map, after);
    for (const replacement of this.statement.replaced) if (replacement.map === map) replacement.after = after;
    this.wrote({ variable: map, keys, term: value });
  }

  fill(map: number, value?: number): void {
    if (value !== undefined) cached(this.receivers, value, () => map);
    this.replace(map, { ...this.newMap(map), fill: value });
  }

  copy(map: number, source: number): void {
    this.replace(map, this.valueOf(source));
  }

  areEqual(left: number, right: number, comparison?: Condition): boolean {
    const answer = this.relate(left, right, this.next());
    if (comparison) this.note(comparison, answer, [left, right]);
    return answer;
  }

  compare(left: number, right: number, ordering: Condition): number {
    const sign = this.next() ? -1 : this.next() ? 0 : 1;
    if (sign === 0) this.relate(left, right, true);
    else this.constraints.orderings.push(sign < 0 ? [left, right] : [right, left]);
    return this.note(ordering, sign, [left, right]);
  }

  areRelated(relation: Relation, args: number[]): boolean {
    const answer = this.next();
    this.relate(this.apply(relation, args), this.literal(answer), true);
    return this.note(relation, answer, args);
  }

  choose(test?: Condition): boolean {
    const answer = this.next();
    if (test) this.effects.choices.push(answer);
    return answer;
  }

  ask(query: Query): boolean {
    return this.note(query, this.next(), []);
  }

  missedArray(): void {
    throw new Error("a trace has a key that is not among its array's");
  }

  tested(action: Action, result: boolean, arm?: Arm): void {
    this.statement.span = arm?.span ?? ('span' in action ? action.span : undefined);
    [this.statement.kind, this.statement.result] = [action.kind, result];
    this.finishStatement();
    if (action.kind === 'assert' && !result) this.effects.failed = action.condition;
  }

  assigning({ span, targets, values, isEntry }: Assignment): void {
    this.statement.span = span;
    this.dueWrites = targets
      .flatMap((target, i) =>
        target.kind === 'every-element'
          ? target.array.cells.map(() => true)
          : isEntry
            ? values[i].kind !== 'choice'
            : span !== undefined,
      )
      .reverse();
    if (this.dueWrites.length === 0) this.finishStatement();
  }

  /** The interpreter does not say when an assignment is over, so its writes are counted. */
  private wrote(access?: Access): void {
    const isInText = this.dueWrites.pop();
    if (access) cached(this.receivers, access.term, () => access.variable);
    if (access && isInText) this.statement.writes.push(access);
    if (this.dueWrites.length === 0) this.finishStatement();
  }

  private finishStatement(): void {
    this.effects.statements.push(this.statement);
    [this.statement, this.reads] = [new StatementEffects(), []];
  }

  private next(): boolean {
    return present(this.answers.next().value);
  }

  private note<Answer extends boolean | number>(leaf: Condition, answer: Answer, operands: number[]): Answer {
    for (const leaves of [this.effects.leaves, this.statement.tests]) {
      leaves.set(leaf, { answer, operands, reads: this.reads });
    }
    this.reads = [];
    return answer;
  }

  private relate(left: number, right: number, areEqual: boolean): boolean {
    (areEqual ? this.constraints.equalities : this.constraints.distinctGroups).push([left, right]);
    return areEqual;
  }

  private touch(map: number, keys: number[]): number {
    const select = present(this.program.variables[map].select);
    cached(this.touched, select, () => []).push(keys);
    return select;
  }

  private valueOf(map: number): MapValue {
    return cached(this.maps, map, () => cached(this.startMaps, map, () => this.newMap(map)));
  }

  private replace(map: number, after: MapValue): void {
    this.statement.replaced.push({ map, before: this.maps.get(map), after });
    this.maps.set(map, after);
    this.wrote();
  }

  private newMap(map: number): MapValue {
    const base = this.constraints.newTerm();
    this.bases.set(base, map);
    return { base, writes: [] };
  }
}
