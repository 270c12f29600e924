import { calculate } from '../../support/arithmetic.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import {
  areApart,
  childrenOf,
  junctsOf,
  numberIn,
  type Applied,
  type Formula,
  type Junction,
  type Literal,
  type Node,
  type PlainTerm,
  type Quantified,
  type Term,
  type TermSymbol,
  type Value,
} from './nodes.js';

/** Sums of many such numbers are still exact. */
export const MAX_NUMBER = 2 ** 31;
const MAX_NODES = 3_000_000;
/** What works on nodes does so by recursion. */
const MAX_DEPTH = 250;

/** Gives the term to put in the place of an application, if it is to be replaced. The arguments are replaced already. */
export type Replacement = (symbol: TermSymbol, args: readonly Term[]) => Term | undefined;

/** Makes terms and formulas, each once, and simplifies them on the way. */
export class Terms {
  private readonly nodes = new Map<string, Node>();
  private readonly negations = new Map<Formula, Formula>();
  private readonly operators = new Map<string, TermSymbol>();
  private readonly depths: number[] = [];
  private symbolCount = 0;
  readonly true: Formula;
  readonly false: Formula;
  /** The predicate that holds of the integers. */
  readonly integer = this.symbol('integer', 'predicate', 1);

  constructor(private readonly budget: Budget) {
    this.true = this.intern('and', (id) => ({ kind: 'and', id, operands: [] }));
    this.false = this.intern('or', (id) => ({ kind: 'or', id, operands: [] }));
  }

  symbol(name: string, kind: TermSymbol['kind'], arity = 0, isCommutative = false): TermSymbol {
    return { id: this.symbolCount++, name, kind, arity, isCommutative };
  }

  variable(name: string): Applied {
    return this.applied(this.symbol(name, 'variable'), []);
  }

  value(value: Value['value'], declarations: readonly number[] = []): Value {
    return this.intern(`${typeof value} ${String(value)}`, (id) => ({ kind: 'value', id, value, declarations }));
  }

  applied(symbol: TermSymbol, given: readonly PlainTerm[]): Applied {
    const rank = ({ kind, id }: PlainTerm): number => (kind === 'value' ? id + MAX_NODES : id);
    const args = symbol.isCommutative && rank(given[0]) > rank(given[1]) ? given.toReversed() : given;
    return this.intern(keyOf(`s${symbol.id}`, args), (id) => ({ kind: 'applied', id, symbol, args }));
  }

  apply(symbol: TermSymbol, args: readonly Term[]): Term {
    const place = args.findIndex(({ kind }) => kind === 'cases');
    if (place >= 0) return this.inEachCase(args[place], (arg) => this.apply(symbol, args.with(place, arg)));
    const numbers = symbol.kind === 'operator' ? args.map(numberIn) : [undefined];
    const result = numbers.every((each) => each !== undefined) ? calculate(symbol.name, numbers) : undefined;
    return result !== undefined && Math.abs(result) <= MAX_NUMBER
      ? this.value(result)
      : this.applied(symbol, args as PlainTerm[]);
  }

  operate(name: string, operands: readonly Term[]): Term {
    const { length } = operands;
    const symbol = cached(this.operators, `${name}${length}`, () =>
      this.symbol(name, 'operator', length, '+*'.includes(name)),
    );
    return this.apply(symbol, operands);
  }

  cases(test: Formula, ifTrue: Term, ifFalse: Term): Term {
    const whenTrue = ifTrue.kind === 'cases' && ifTrue.test === test ? ifTrue.whenTrue : ifTrue;
    const whenFalse = ifFalse.kind === 'cases' && ifFalse.test === test ? ifFalse.whenFalse : ifFalse;
    if (test === this.true || whenTrue === whenFalse) return whenTrue;
    if (test === this.false) return whenFalse;
    return this.intern(keyOf('?', [test, whenTrue, whenFalse]), (id) => ({
      kind: 'cases',
      id,
      test,
      whenTrue,
      whenFalse,
    }));
  }

  equal(first: Term, second: Term): Formula {
    if (first === second) return this.true;
    return this.ofCases(first, (a) =>
      this.ofCases(second, (b) => {
        if (a === b) return this.true;
        if (a.kind === 'value' && b.kind === 'value' && areApart(a, b)) return this.false;
        const isInOrder = a.kind === b.kind ? a.id < b.id : b.kind === 'value';
        return isInOrder ? this.literal('equal', a, b, true) : this.literal('equal', b, a, true);
      }),
    );
  }

  less(first: Term, second: Term): Formula {
    return this.ofCases(first, (a) =>
      this.ofCases(second, (b) => {
        const [low, high] = [numberIn(a), numberIn(b)];
        if (low !== undefined && high !== undefined) return low < high ? this.true : this.false;
        return a === b ? this.false : this.literal('less', a, b, true);
      }),
    );
  }

  differs(first: Term, second: Term): Formula {
    return this.not(this.equal(first, second));
  }

  atMost(first: Term, second: Term): Formula {
    return this.not(this.less(second, first));
  }

  holds(predicate: TermSymbol, args: readonly Term[]): Formula {
    return this.equal(this.apply(predicate, args), this.value(true));
  }

  isInteger(term: Term): Formula {
    return this.ofCases(term, (each) => {
      if (each.kind === 'applied') return this.holds(this.integer, [each]);
      return typeof each.value === 'number' ? this.true : this.false;
    });
  }

  not(formula: Formula): Formula {
    const known = this.negations.get(formula);
    if (known) return known;
    let negation: Formula;
    if ('left' in formula) negation = this.literal(formula.kind, formula.left, formula.right, !formula.isPositive);
    else if ('operands' in formula) {
      negation = this.junction(
        formula.kind === 'and' ? 'or' : 'and',
        formula.operands.map((each) => this.not(each)),
      );
    } else {
      negation = this.quantified(
        formula.kind === 'forall' ? 'exists' : 'forall',
        [formula.variable],
        this.not(formula.body),
      );
    }
    this.negations.set(formula, negation).set(negation, formula);
    return negation;
  }

  and(...operands: readonly Formula[]): Formula {
    return this.junction('and', operands);
  }

  or(...operands: readonly Formula[]): Formula {
    return this.junction('or', operands);
  }

  implies(premise: Formula, conclusion: Formula): Formula {
    return this.or(this.not(premise), conclusion);
  }

  either(test: Formula, whenTrue: Formula, whenFalse: Formula): Formula {
    return whenTrue === whenFalse ? whenTrue : this.or(this.and(test, whenTrue), this.and(this.not(test), whenFalse));
  }

  junction(kind: Junction['kind'], parts: readonly Formula[]): Formula {
    const decisive = kind === 'and' ? this.false : this.true;
    const flat = new Set<Formula>();
    for (const part of parts) {
      if (part === decisive) return decisive;
      for (const each of junctsOf(kind, part)) flat.add(each);
    }
    const operands = [...flat];
    if (operands.length === 1) return operands[0];
    if (operands.some((each) => flat.has(this.negations.get(each) ?? decisive))) return decisive;
    return this.intern(keyOf(kind, operands), (id) => ({ kind, id, operands }));
  }

  quantified(kind: Quantified['kind'], variables: readonly Applied[], formula: Formula): Formula {
    if (formula === this.true || formula === this.false) return formula;
    return variables.reduceRight(
      (body: Formula, variable) => this.intern(keyOf(kind, [variable, body]), (id) => ({ kind, id, variable, body })),
      formula,
    );
  }

  /** What holds of a term, given what holds of each of its cases. */
  ofCases(term: Term, of: (term: PlainTerm) => Formula): Formula {
    if (term.kind !== 'cases') return of(term);
    return foldCases(term, of, (test, whenTrue, whenFalse) => this.either(test, whenTrue, whenFalse));
  }

  inEachCase(term: Term, of: (term: PlainTerm) => Term): Term {
    return foldCases(term, of, (test, whenTrue, whenFalse) => this.cases(test, whenTrue, whenFalse));
  }

  substitute<Whole extends Node>(
    node: Whole,
    variables: readonly Applied[],
    values: readonly Term[],
  ): Whole extends Term ? Term : Formula {
    return this.rewrite(node, (symbol) =>
      symbol.kind === 'variable' ? values[variables.findIndex((each) => each.symbol === symbol)] : undefined,
    );
  }

  rewrite<Whole extends Node>(whole: Whole, replace: Replacement): Whole extends Term ? Term : Formula {
    const images = new Map<Node, Node>();
    const term = (node: Term): Term => image(node) as Term;
    const formula = (node: Formula): Formula => image(node) as Formula;
    const image = (node: Node): Node => {
      let result = node.kind === 'value' ? node : images.get(node);
      if (!result) images.set(node, (result = rebuilt(node)));
      return result;
    };
    const rebuilt = (node: Node): Node => {
      this.budget.spend();
      if ('args' in node) {
        const args = node.args.map(term);
        return replace(node.symbol, args) ?? (areSame(args, node.args) ? node : this.apply(node.symbol, args));
      }
      if ('left' in node) {
        const [left, right] = [term(node.left), term(node.right)];
        if (left === node.left && right === node.right) return node;
        const atom = this[node.kind](left, right);
        return node.isPositive ? atom : this.not(atom);
      }
      if ('operands' in node) {
        const operands = node.operands.map(formula);
        return areSame(operands, node.operands) ? node : this.junction(node.kind, operands);
      }
      if ('test' in node) {
        const test = formula(node.test);
        if (test === this.true || test === this.false) return term(test === this.true ? node.whenTrue : node.whenFalse);
        return this.cases(test, term(node.whenTrue), term(node.whenFalse));
      }
      if (node.kind === 'value') return node;
      const { symbol: bound } = node.variable;
      // A formula that is copied into itself binds its variable anew.
      const body = replace(bound, [])
        ? this.rewrite(node.body, (symbol, args) => (symbol === bound ? undefined : replace(symbol, args)))
        : formula(node.body);
      return this.quantified(node.kind, [node.variable], body);
    };
    return image(whole) as Whole extends Term ? Term : Formula;
  }

  private literal(kind: Literal['kind'], left: PlainTerm, right: PlainTerm, isPositive: boolean): Literal {
    const key = `${kind === 'equal' ? '=' : '<'}${isPositive ? '' : '!'}${left.id},${right.id}`;
    return this.intern(key, (id) => ({ kind, id, left, right, isPositive }));
  }

  private intern<Made extends Node>(key: string, make: (id: number) => Made): Made {
    const { nodes, depths } = this;
    this.budget.spend(2);
    const known = nodes.get(key);
    if (known) return known as Made;
    const node = make(nodes.size);
    const depth = childrenOf(node).reduce((most, { id }) => Math.max(most, depths[id] + 1), 0);
    if (nodes.size >= MAX_NODES || depth > MAX_DEPTH) throw new LimitError('size', 'the formulas have grown too large');
    depths.push(depth);
    nodes.set(key, node);
    return node;
  }
}

function keyOf(head: string, parts: readonly Node[]): string {
  let key = head;
  for (const { id } of parts) key += `,${id}`;
  return key;
}

function areSame(a: readonly Node[], b: readonly Node[]): boolean {
  return a.every((each, i) => each === b[i]);
}

function foldCases<Result>(
  whole: Term,
  of: (term: PlainTerm) => Result,
  join: (test: Formula, whenTrue: Result, whenFalse: Result) => Result,
): Result {
  const results = new Map<Term, Result>();
  const fold = (term: Term): Result =>
    cached(results, term, () =>
      term.kind === 'cases' ? join(term.test, fold(term.whenTrue), fold(term.whenFalse)) : of(term),
    );
  return fold(whole);
}
