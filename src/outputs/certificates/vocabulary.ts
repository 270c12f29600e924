/** The sorts, names and operators of a program in SMT-LIB. */
import type { FunctionSymbol, Program, Vocabulary } from '../../language/program/ir.js';
import { present, range } from '../../support/collections.js';
import { identifiers } from '../text.js';

export function nary(operator: 'and' | 'or', operands: readonly string[]): string {
  const neutral = String(operator === 'and');
  const rest = operands.filter((operand) => operand !== neutral);
  return rest.length === 0 ? neutral : rest.length === 1 ? rest[0] : `(${operator} ${rest.join(' ')})`;
}

/** The variables that have been written, with their new values. */
export type Updates = ReadonlyMap<number, string>;

export const CLOCK = 'clock';

/** An abbreviation, or without a `value` an unknown constant. */
export interface Definition {
  readonly name: string;
  readonly sort: string;
  readonly value?: string;
}

const ARE_NUMBERS = '(and (is_int a) (is_int b))';
const REMAINDER = '(to_real (ite (> b 0.0) (mod (to_int a) (to_int b)) (- (mod (to_int (- a)) (to_int (- b))))))';
/** As macros, these would have a solver do nonlinear arithmetic to see that equal operands give equal results. */
const NONLINEAR = ['*', '/', '%'];

/** Where an operand is no number, `open` is any function, moved only as far as the order demands. */
const OPERATORS = new Map([
  [
    '+ 2',
    {
      name: 'plus',
      body: `(ite (or ${ARE_NUMBERS} (and (positive b) (<= open a)) (and (positive a) (<= open b))) (+ a b) open)`,
    },
  ],
  ['- 2', { name: 'minus', body: `(ite (or ${ARE_NUMBERS} (and (positive b) (>= open a))) (- a b) open)` }],
  ['* 2', { name: 'times', body: `(ite ${ARE_NUMBERS} (* a b) open)` }],
  ['/ 2', { name: 'quotient', body: `(ite (and ${ARE_NUMBERS} (distinct b 0.0)) (to_real (to_int (/ a b))) open)` }],
  ['% 2', { name: 'remainder', body: `(ite (and ${ARE_NUMBERS} (distinct b 0.0)) ${REMAINDER} open)` }],
  ['- 1', { name: 'negative', body: '(ite (is_int a) (- a) open)' }],
]);

/**
 * Values are an uninterpreted sort or, with any theory, the reals, of which the integers are the numbers. `fresh()` is
 * told by a clock that it moves on: `birth` is the time at which a value was first met.
 */
export class SmtVocabulary {
  /**
   * With further relations that facts may use: a value has been met; it is a fresh one; and a map has a value under
   * every key that `fresh()` has yet to give.
   */
  readonly withHistory: Vocabulary;
  readonly met: number;
  readonly drawn: number;
  readonly untouched: number;
  readonly hasHistory: boolean;
  readonly symbols: string[];
  /** Those of the encoded steps. */
  readonly definitions: Definition[] = [];
  private readonly usesReals: boolean;
  private readonly variables: string[];
  /** The sort of each constant that can change. */
  private readonly constants = new Map<string, string>();
  private hasQuantifier = false;
  private hasCounters = false;
  private mostFilledKeys = 0;

  constructor(readonly program: Program) {
    const { symbols, variables, sorts } = program;
    const relations = Object.entries({ '#met': 1, '#drawn': 1, '#untouched': 2 }).map(
      ([name, arity]): FunctionSymbol => ({ name, role: 'relation', arity, isCommutative: false }),
    );
    this.withHistory = { ...program, symbols: [...symbols, ...relations] };
    [this.met, this.drawn, this.untouched] = relations.map((_, i) => symbols.length + i);
    this.hasHistory = sorts.withFresh.size > 0;
    const hasLiterals = [...sorts.ofLeaves.keys()].some(({ kind }) => kind !== 'variable');
    this.usesReals =
      hasLiterals || program.hasOrder || program.hasMaps || symbols.some(({ isCommutative }) => isCommutative);
    this.variables = identifiers(
      'v_',
      variables
        .map(({ name }) => name.replace(/[[(, ]+/g, '.').replace(/[\])]/g, ''))
        .map((name, i, all) => (all.indexOf(name) < i ? `${name}.${i}` : name)),
    );
    const functions = identifiers(
      'f_',
      symbols.map(({ name, role }) => (role === 'function' || role === 'relation' ? name : '#')),
    );
    this.symbols = symbols.map(({ name, arity, role }, symbol) =>
      role === 'operator' ? present(OPERATORS.get(`${name} ${arity}`)).name : functions[symbol],
    );
    this.variables.forEach((name, variable) => this.constants.set(name, this.sortOf(variable)));
    if (this.hasHistory) this.constants.set(CLOCK, 'Int');
  }

  declarations(): string[] {
    const { symbols, distinct } = this.program;
    const constants = [...new Set(distinct.flat())].map((constant) => this.variable(constant));
    return [
      ...(this.usesReals
        ? ['(set-logic ALL)', '(define-sort Value () Real)']
        : [
            `(set-logic ${this.hasQuantifier ? '' : 'QF_'}UF${this.hasCounters ? 'LIA' : ''})`,
            '(declare-sort Value 0)',
          ]),
      ...(symbols.some(({ role }) => role === 'operator')
        ? ['(define-fun positive ((a Value)) Bool (and (is_int a) (> a 0.0)))']
        : []),
      ...symbols.flatMap((symbol, i) => this.declarationOf(symbol, this.symbols[i])),
      ...range(this.mostFilledKeys).flatMap((i) => fillOf(i + 1)),
      ...[...this.constants].map(([name, sort]) => `(declare-const ${name} ${sort})`),
      ...distinct
        .filter((group) => group.length > 1)
        .map((group) => `(assert (distinct ${group.map((constant) => this.variable(constant)).join(' ')}))`),
      ...(this.usesReals ? this.truthValuesBeside(constants) : []),
      ...(this.hasHistory ? this.historyBeside(constants) : []),
      ...this.definitions.flatMap(({ name, sort, value }) =>
        value ? [`(define-fun ${name} () ${sort} ${value})`] : [],
      ),
    ];
  }

  /** The constants that a text names, in the order of their declaration. */
  constantsIn(text: string): Definition[] {
    const words = new Set(text.match(/\b(v_\w+|pc\d+|any\d+|clock)\b/g));
    return [...this.constants].filter(([name]) => words.has(name)).map(([name, sort]) => ({ name, sort }));
  }

  declareCounter(location: number): string {
    this.hasCounters = true;
    this.constants.set(this.counterAt(location), 'Int');
    return this.counterAt(location);
  }

  /** The constant that holds the location of this location's thread. */
  counterAt(location: number): string {
    return `pc${this.program.locations[location].thread}`;
  }

  standingAt(location: number): string {
    return `(= ${this.counterAt(location)} ${location})`;
  }

  named(updates: Updates): Map<string, string> {
    return new Map([...updates].map(([variable, value]) => [this.variables[variable], value]));
  }

  forSome(witnesses: readonly number[], formula: string): string {
    if (witnesses.length === 0) return formula;
    this.hasQuantifier = true;
    return `(exists (${witnesses.map((witness) => `(${this.variable(witness)} Value)`).join(' ')}) ${formula})`;
  }

  /** A number past the program's variables is a witness. */
  variable(variable: number, updates?: Updates): string {
    return updates?.get(variable) ?? this.variables.at(variable) ?? `w${variable - this.variables.length}`;
  }

  literal(value: number | boolean): string {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    return value < 0 ? `(- ${BigInt(-value)}.0)` : `${BigInt(value)}.0`;
  }

  keyCountOf(variable: number): number {
    const { select } = this.program.variables[variable];
    const isArray = this.program.arrays.some(({ map }) => map === variable);
    return select === undefined || isArray ? 0 : this.program.symbols[select].arity - 1;
  }

  sortOf(variable: number): string {
    return mapSort(this.keyCountOf(variable));
  }

  select(map: string, keys: readonly string[]): string {
    return keys.reduce((inner, key) => `(select ${inner} ${key})`, map);
  }

  store(map: string, [key, ...others]: readonly string[], value: string): string {
    return `(store ${map} ${key} ${others.length === 0 ? value : this.store(`(select ${map} ${key})`, others, value)})`;
  }

  filled(keys: number, value: string): string {
    this.mostFilledKeys = Math.max(this.mostFilledKeys, keys);
    return filled(keys, value);
  }

  clock(draws: number): string {
    return draws === 0 ? CLOCK : `(+ ${CLOCK} ${draws})`;
  }

  /** The value of a variable has always been met. */
  allMet(updates?: Updates, draws = 0): string {
    const { variables, sorts } = this.program;
    const own = range(variables.length).filter(
      (variable) => sorts.withFresh.has(sorts.ofVariables[variable]) && variables[variable].select === undefined,
    );
    return nary(
      'and',
      own.map((variable) => `(<= (birth ${this.variable(variable, updates)}) ${this.clock(draws)})`),
    );
  }

  unknown(sort: string): string {
    const name = `any${this.definitions.length}`;
    this.definitions.push({ name, sort });
    this.constants.set(name, sort);
    return name;
  }

  /** Short expressions stay in place, where they can be read. Naming long ones keeps a large step linear in size. */
  abbreviate(sort: string, expression: string): string {
    if (expression.length <= 80) return expression;
    const name = `part${this.definitions.length}`;
    this.definitions.push({ name, sort, value: expression });
    return name;
  }

  private declarationOf({ name: own, arity, role, isCommutative }: FunctionSymbol, name: string): string[] {
    if (role === 'select' || role === 'store' || role === 'fill') return [];
    const [domain, result] = [new Array<string>(arity).fill('Value').join(' '), role === 'relation' ? 'Bool' : 'Value'];
    if (role !== 'operator' && !isCommutative) return [`(declare-fun ${name} (${domain}) ${result})`];
    const open = isCommutative
      ? `(open_${name} (ite (<= a b) a b) (ite (<= a b) b a))`
      : `(open_${name} ${arity === 1 ? 'a' : 'a b'})`;
    const body =
      role === 'operator' ? `(let ((open ${open})) ${present(OPERATORS.get(`${own} ${arity}`)).body})` : open;
    return [
      `(declare-fun open_${name} (${domain}) ${result})`,
      ...(NONLINEAR.includes(own)
        ? [`(declare-fun ${name} (${domain}) ${result})`, axiom(`(${name} a b)`, body)]
        : [`(define-fun ${name} ((a Value)${arity === 1 ? '' : ' (b Value)'}) ${result} ${body})`]),
    ];
  }

  private truthValuesBeside(constants: readonly string[]): string[] {
    return [
      '(declare-const yes Value)',
      '(declare-const no Value)',
      '(assert (distinct yes no))',
      ...['yes', 'no', ...constants].map((name) => `(assert (not (is_int ${name})))`),
      ...constants.map((name) => `(assert (distinct yes no ${name}))`),
    ];
  }

  private historyBeside(constants: readonly string[]): string[] {
    const apart = ['yes', 'no', ...constants].map((name) => `(distinct a ${name})`).join(' ');
    return ['(declare-fun birth (Value) Int)', `(define-fun drawn ((a Value)) Bool (and (not (is_int a)) ${apart}))`];
  }
}

function mapSort(keys: number): string {
  return keys === 0 ? 'Value' : `(Array Value ${mapSort(keys - 1)})`;
}

function filled(keys: number, value: string): string {
  return keys === 0 ? value : `(filled${keys} ${value})`;
}

/** Constant arrays are not standard. cvc5 takes only literals in them, and gives up on two that writes connect. */
function fillOf(keys: number): string[] {
  return [
    `(declare-fun filled${keys} (Value) ${mapSort(keys)})`,
    axiom(`(select ${filled(keys, 'a')} b)`, filled(keys - 1, 'a')),
  ];
}

/** Defines a term over `a` and `b`. A solver unfolds it where it meets the term. */
function axiom(term: string, value: string): string {
  return `(assert (forall ((a Value) (b Value)) (! (= ${term} ${value}) :pattern (${term}))))`;
}
