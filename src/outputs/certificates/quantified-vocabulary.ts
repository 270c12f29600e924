import {
  applicationsIn,
  childrenOf,
  freeVariablesIn,
  nodesIn,
  numberIn,
  type Applied,
  type Node,
  type Term,
  type TermSymbol,
  type Value,
} from '../../logic/smt/nodes.js';
import type { Signature } from '../../models/symbolic/signature.js';
import type { Store } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { groupBy, present } from '../../support/collections.js';
import { identifiers } from '../text.js';
import { nary } from './vocabulary.js';

interface Operator {
  readonly name: string;
  /** Its result on the integers `a` and `b`. */
  readonly exact: string;
}

const QUOTIENT = '(to_real (to_int (/ a b)))';

/** The operators on integers. Division rounds down, and a remainder has the sign of its divisor. */
const OPERATORS = new Map<string, Operator>([
  ['+2', { name: 'plus', exact: '(+ a b)' }],
  ['-2', { name: 'minus', exact: '(- a b)' }],
  ['*2', { name: 'times', exact: '(* a b)' }],
  ['/2', { name: 'quotient', exact: QUOTIENT }],
  ['%2', { name: 'remainder', exact: `(- a (* b ${QUOTIENT}))` }],
  ['-1', { name: 'negative', exact: '(- a)' }],
]);

/**
 * Terms and formulas of a symbolic system in SMT-LIB. Values are the reals. Those that are `integer` stand for the
 * numbers, which a solver handles better beside quantifiers than `is_int`.
 */
export class QuantifiedVocabulary {
  private readonly names = new Map<TermSymbol | Value, string>();
  private readonly applications: readonly Applied[];
  private readonly values: readonly Value[];

  /** `nodes` are all that will be written. */
  constructor(
    private readonly system: SymbolicSystem,
    nodes: readonly Node[],
  ) {
    const { signature, terms } = system;
    const bounds = [...signature.sets.values()].flatMap(({ low, high }) => [low, high]);
    const all = [...nodesIn([...nodes, ...bounds, ...[...signature.sizes.values()].map(({ term }) => term)])];
    this.applications = all.filter((node) => node.kind === 'applied');
    this.values = [
      ...new Set([
        ...all.filter((node) => node.kind === 'value'),
        ...signature.constants.values(),
        terms.value(true),
        terms.value(false),
      ]),
    ];
    const name = <Item extends TermSymbol | Value>(
      prefix: string,
      own: readonly Item[],
      textOf: (item: Item) => string,
    ): void => {
      const texts = own.map(textOf);
      identifiers(
        prefix,
        texts.map((text, i) => (texts.indexOf(text) < i ? `${text}.${i}` : text)),
      ).forEach((each, i) => this.names.set(own[i], each));
    };
    const functions = new Set(this.applications.flatMap(({ symbol }) => (symbol.kind === 'function' ? [symbol] : [])));
    name('v_', [...signature.roles.keys()], (symbol) => qualified(symbol, signature));
    name('f_', [...functions], (symbol) => symbol.name);
    name('in_', [...signature.sets.keys()], (symbol) => symbol.name.replace(/[^\p{L}\p{N}]+/gu, '_'));
    name(
      'c_',
      this.values.filter(({ value }) => typeof value !== 'number'),
      ({ value }) => String(value),
    );
  }

  declarations(): string[] {
    const { signature } = this.system;
    const symbols = [...this.names.keys()].filter(
      (each): each is TermSymbol => 'arity' in each && each.kind !== 'predicate',
    );
    const named = this.values.filter(({ value }) => typeof value !== 'number');
    const groups = [
      ...groupBy(
        named.flatMap((value) => value.declarations.map((declaration) => ({ value, declaration }))),
        (each) => each.declaration,
      ).values(),
    ];
    return [
      '(set-logic ALL)',
      '(define-sort Value () Real)',
      '(declare-fun integer (Value) Bool)',
      '(assert (forall ((a Value) (b Value)) (! (=> (and (integer a) (integer b) (< a b)) (<= (+ a 1.0) b)) :pattern ((integer a) (integer b)))))',
      ...named.map((value) => `(declare-const ${this.text(value)} Value)`),
      ...(groups.length > 0 ? groups : [[]]).map(
        (group) => `(assert (distinct c_true c_false${group.map(({ value }) => ` ${this.text(value)}`).join('')}))`,
      ),
      ...this.values.map(
        (value) =>
          `(assert ${named.includes(value) ? `(not (integer ${this.text(value)}))` : `(integer ${this.text(value)})`})`,
      ),
      ...symbols.map((symbol) => this.declarationOf(symbol)),
      ...symbols.filter(({ isCommutative }) => isCommutative).map((symbol) => commutativityOf(this.nameOf(symbol))),
      ...this.operators(),
      ...[...signature.sizes.values()].map(({ term, least, isFixed }) => {
        return `(assert (and (integer ${this.text(term)}) (${isFixed ? '=' : '>='} ${this.text(term)} ${numeral(least)})))`;
      }),
      ...[...signature.sets.values()].map(({ predicate, low, high }) => {
        return `(define-fun ${this.nameOf(predicate)} ((a Value)) Bool (and (integer a) (<= ${this.text(low)} a ${this.text(high)})))`;
      }),
    ];
  }

  /** Declares the free variables of these, but for the `formals`. */
  choicesIn(nodes: readonly Node[], formals: readonly Applied[]): string[] {
    const functions = applicationsIn(nodes).filter(({ symbol, args }) => symbol.kind === 'variable' && args.length > 0);
    const free = [...freeVariablesIn(nodes).filter((variable) => !formals.includes(variable)), ...functions];
    return [...new Set(free.map(({ symbol }) => symbol))].map((symbol) => this.declarationOf(symbol));
  }

  /** Defines what a symbol is after a step. */
  nextOf(symbol: TermSymbol, content: Term): string {
    const formals = this.system.signature.formalsOf(symbol).map((formal) => `(${this.text(formal)} Value)`);
    return `(define-fun next_${this.nameOf(symbol)} (${formals.join(' ')}) Value ${this.text(content)})`;
  }

  /** With `updates`, it speaks of the state after them. */
  text(node: Node, updates?: Store): string {
    const call = (head: string, parts: readonly Node[]): string =>
      parts.length === 0 ? head : `(${head} ${parts.map((part) => this.text(part, updates)).join(' ')})`;
    if (node.kind === 'value') {
      return typeof node.value === 'number' ? numeral(node.value) : present(this.names.get(node));
    }
    if (node.kind === 'applied') {
      return call((updates?.has(node.symbol) ? 'next_' : '') + this.nameOf(node.symbol), node.args);
    }
    if (node.kind === 'cases') return call('ite', childrenOf(node));
    if ('operands' in node) {
      return nary(
        node.kind,
        node.operands.map((operand) => this.text(operand, updates)),
      );
    }
    if ('variable' in node) {
      const variables = [node.variable];
      let { body } = node;
      for (; body.kind === node.kind && !variables.includes(body.variable); body = body.body) {
        variables.push(body.variable);
      }
      return call(`${node.kind} (${variables.map((variable) => `(${this.text(variable)} Value)`).join(' ')})`, [body]);
    }
    const isPredicate = node.left.kind === 'applied' && node.left.symbol.kind === 'predicate';
    const atom = isPredicate ? this.text(node.left, updates) : call(node.kind === 'less' ? '<' : '=', childrenOf(node));
    return node.isPositive ? atom : `(not ${atom})`;
  }

  /** A known right operand gets an axiom of its own, which is linear. */
  private operators(): string[] {
    const uses = groupBy(
      this.applications.filter(({ symbol }) => symbol.kind === 'operator'),
      ({ symbol }) => symbol,
    );
    return [...uses].flatMap(([symbol, own]) => {
      const operator = present(OPERATORS.get(symbol.name + String(symbol.arity)));
      const rights = new Set(
        own.map(({ args }) => (args.length === 2 && !'+-'.includes(symbol.name) ? numberIn(args[1]) : undefined)),
      );
      const axiom = (right: number | undefined, claimOf: (result: string) => string): string => {
        const operands = ['a', ...(symbol.arity === 1 ? [] : [right === undefined ? 'b' : numeral(right)])];
        const [result, bound] = [
          `(${operator.name} ${operands.join(' ')})`,
          operands.filter((each) => /^[ab]$/.test(each)),
        ];
        return `(assert (forall (${bound.map((each) => `(${each} Value)`).join(' ')}) (! ${claimOf(result)} :pattern (${result}))))`;
      };
      const exact = [...rights]
        .filter((right) => right !== 0 || symbol.name === '*')
        .map((right) => {
          const premises = [
            '(integer a)',
            ...(symbol.arity === 2 && right === undefined
              ? ['(integer b)', ...('/%'.includes(symbol.name) ? ['(distinct b 0.0)'] : [])]
              : []),
          ];
          const value = right === undefined ? operator.exact : `(let ((b ${numeral(right)})) ${operator.exact})`;
          return axiom(
            right,
            (result) => `(=> ${nary('and', premises)} (and (integer ${result}) (= ${result} ${value})))`,
          );
        });
      const order = symbol.arity === 2 ? { '+': '<', '-': '>' }[symbol.name] : undefined;
      return [
        this.declarationOf(symbol),
        ...exact,
        ...(order ? [axiom(undefined, (result) => `(=> (and (integer b) (> b 0.0)) (${order} a ${result}))`)] : []),
        ...(symbol.isCommutative ? [commutativityOf(operator.name)] : []),
      ];
    });
  }

  private declarationOf(symbol: TermSymbol): string {
    return `(declare-fun ${this.nameOf(symbol)} (${new Array<string>(symbol.arity).fill('Value').join(' ')}) Value)`;
  }

  private nameOf(symbol: TermSymbol): string {
    if (symbol === this.system.terms.integer) return 'integer';
    if (symbol.kind === 'operator') return present(OPERATORS.get(symbol.name + String(symbol.arity))).name;
    return this.names.get(symbol) ?? `x_${symbol.name.replace(/\W/g, '')}_${symbol.id}`;
  }
}

function qualified(symbol: TermSymbol, { roles }: Signature): string {
  const role = present(roles.get(symbol));
  return 'family' in role && role.family !== undefined ? `${role.family}.${symbol.name}` : symbol.name;
}

function numeral(number: number): string {
  return number < 0 ? `(- ${-number}.0)` : `${number}.0`;
}

function commutativityOf(name: string): string {
  return `(assert (forall ((a Value) (b Value)) (! (= (${name} a b) (${name} b a)) :pattern ((${name} a b)))))`;
}
