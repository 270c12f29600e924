/** The grammar's postprocessors. Each takes the parts of one rule and makes its node. */
import { present, toArray, type List } from '../../support/collections.js';
import type * as Ast from './ast.js';
import type { Token } from './scanner.js';
import { spanning, type Span } from './source.js';
import { INFIX_OPERATORS, PREFIX_OPERATORS } from './terminals.js';

/** nearley hands over an untyped array; the rule decides what is in it. */
type Builder<Result> = (parts: unknown[]) => Result;

function builder<Result>(build: (...parts: never[]) => Result): Builder<Result> {
  return (parts) => build(...(parts as never[]));
}

export const none = (): List<never> => null;
export const first = (parts: unknown[]): List<unknown> => ({ before: null, item: parts[0] });
export const next = (parts: unknown[]): List<unknown> => ({ before: parts[0] as List<unknown>, item: parts.at(-1) });
export const inner = (parts: unknown[]): unknown => parts[1];

function from(start: { span: Span }, end: { span: Span }): Span {
  return spanning(start.span, end.span);
}

// Expressions

type Expression = Ast.Expression;

export const word = builder((name: Token): Ast.Word => ({ kind: 'word', name, span: name.span }));
export const choice = builder((star: Token): Ast.Choice => ({ kind: 'choice', span: star.span }));
export const number = builder(({ text, span }: Token): Expression => ({ kind: 'literal', value: Number(text), span }));
export const truthValue = builder(({ text, span }: Token): Expression => {
  return { kind: 'literal', value: text === 'true', span };
});
export const fresh = builder((name: Token, _: Token, close: Token): Expression => {
  return { kind: 'fresh', span: from(name, close) };
});
export const application = builder((name: Token, _: Token, args: List<Expression>, close: Token): Expression => {
  return { kind: 'application', name, args: toArray(args), span: from(name, close) };
});
export const cell = builder((name: Token, _: Token, keys: List<Expression>, close: Token): Ast.Cell => {
  return { kind: 'cell', name, keys: toArray(keys), span: from(name, close) };
});
export const minus = builder((sign: Token, operand: Expression): Expression => {
  return { kind: 'arithmetic', operator: '-', operands: [operand], span: from(sign, operand) };
});
export const arithmetic = builder((left: Expression, sign: Token, right: Expression): Expression => {
  const operator = sign.text as Ast.ArithmeticOperator;
  return { kind: 'arithmetic', operator, operands: [left, right], span: from(left, right) };
});
export const comparison = builder((left: Expression, sign: Token, right: Expression): Expression => {
  return { kind: 'comparison', operator: sign.text as Ast.Comparator, left, right, span: from(left, right) };
});
export const negation = builder((sign: Token, operand: Expression): Expression => {
  return { kind: 'not', operand, span: from(sign, operand) };
});
export const bracketed = builder((open: Token, inside: Expression, close: Token): Expression => {
  return { ...inside, isBracketed: true, span: from(open, close) };
});
export const connective = (kind: Ast.Connective['kind'] | 'leads-to'): Builder<Expression> =>
  builder((left: Expression, _: Token, right: Expression) => ({ kind, left, right, span: from(left, right) }));
export const leadsTo = connective('leads-to');
export const xor = (parts: unknown[]): Expression => {
  const operand = connective('iff')(parts);
  return { kind: 'not', operand, span: operand.span };
};
export const conditional = builder(
  (test: Expression, _: Token, whenTrue: Expression, __: Token, whenFalse: Expression): Expression => {
    return { kind: 'conditional', test, whenTrue, whenFalse, span: from(test, whenFalse) };
  },
);

// Sets and binders

export const enumeration = builder((open: Token, members: List<Expression>, close: Token): Ast.Listing => {
  return { kind: 'enumeration', members: toArray(members), span: from(open, close) };
});
export const emptySet = builder((open: Token, close: Token): Ast.Listing => enumeration([open, null, close]));
export const range = builder((low: Expression, _: Token, high: Expression): Ast.Listing => {
  return { kind: 'range', from: low, to: high, span: from(low, high) };
});
export const membership = builder((element: Expression, _: Token, set: Ast.SetExpression): Expression => {
  return { kind: 'membership', element, set, span: from(element, set) };
});
export const binder = builder((name: Token, _: Token, set: Ast.Binder['set']): Ast.Binder => ({ name, set }));
export const binderOfAll = builder((name: Token, _: Token, star: Token): Ast.Binder => {
  return { name, set: { kind: 'choice', span: star.span } };
});
export const quantified = builder((keyword: Token, binders: List<Ast.Binder>, _: Token, body: Expression) => {
  return { kind: keyword.text as 'forall' | 'exists', binders: toArray(binders), body, span: from(keyword, body) };
});

// Properties

export const loneMember = builder((name: Token): Ast.Member => ({ name, args: [] }));
export const member = builder((name: Token, _: Token, args: List<Expression>): Ast.Member => {
  return { name, args: toArray(args) };
});
export const privateVariable = builder((owner: Ast.Member, _: Token, name: Token): Expression => {
  return { kind: 'private', process: owner, name, span: from(owner.name, name) };
});
export const label = builder((at: Token, name: Token): Expression => {
  return { kind: 'label', label: name, span: from(at, name) };
});
export const processLabel = builder((at: Token, owner: Ast.Member, _: Token, name: Token): Expression => {
  return { kind: 'label', process: owner, label: name, span: from(at, name) };
});
export const prefix = builder((sign: Token, operand: Expression): Expression => {
  const meaning = present(PREFIX_OPERATORS.get(sign.text));
  return { kind: 'temporal', ...meaning, operatorSpan: sign.span, operands: [operand], span: from(sign, operand) };
});

function binaryTemporal(left: Expression, sign: Token, right: Expression): Ast.TemporalFormula {
  const operator = present(INFIX_OPERATORS.get(sign.text));
  return { kind: 'temporal', operator, operatorSpan: sign.span, operands: [left, right], span: from(left, right) };
}

export const infix = builder(binaryTemporal);
export const path = builder(
  (letter: Token, _: Token, left: Expression, sign: Token, right: Expression, close: Token): Expression => ({
    ...binaryTemporal(left, sign, right),
    quantifier: letter.text as Ast.Quantifier,
    operatorSpan: letter.span,
    span: from(letter, close),
  }),
);
export const property = builder((logic: Token, name: Token, _: Token, formula: Expression): Ast.SpecItem => {
  return { kind: 'property', logic: logic.text as Ast.Logic, name, formula, span: from(logic, formula) };
});
export const fairness = builder((keyword: Token, formula: Expression): Ast.SpecItem => {
  const span = from(keyword, formula);
  const isOfProcesses = formula.kind === 'word' && formula.name.text === 'processes';
  return isOfProcesses ? { kind: 'fair-processes', isStrong: false, span } : { kind: 'fair', formula, span };
});
export const strongScheduling = builder((keyword: Token, _: Token, last: Token): Ast.SpecItem => {
  return { kind: 'fair-processes', isStrong: true, span: from(keyword, last) };
});

// Statements

export const bare = builder((keyword: Token): Ast.Statement => {
  return { kind: keyword.text as 'skip' | 'break' | 'return', span: keyword.span };
});
export const returnValue = builder((keyword: Token, value: Expression): Ast.Statement => {
  return { kind: 'return', value, span: from(keyword, value) };
});
export const check = builder((keyword: Token, _: Token, condition: Expression, close: Token): Ast.Check => {
  return { kind: keyword.text as Ast.Check['kind'], condition, span: from(keyword, close) };
});
export const everyCell = builder((name: Token, _: Token, __: Token, close: Token): Ast.Target => {
  return { kind: 'every-cell', name, span: from(name, close) };
});
export const assignment = builder(
  (list: List<Ast.Target>, _: Token, values: NonNullable<List<Ast.Assignment['values'][number]>>): Ast.Assignment => {
    const targets = toArray(list);
    return { kind: 'assignment', targets, values: toArray(values), span: from(targets[0], values.item) };
  },
);
export const call = builder((keyword: Token, name: Token, _: Token, args: List<Expression>, close: Token): Ast.Call => {
  return { kind: 'call', name, args: toArray(args), span: from(keyword, close) };
});
export const callWithoutArguments = builder((keyword: Token, name: Token, open: Token, close: Token): Ast.Call => {
  return call([keyword, name, open, null, close]);
});
export const callWithTarget = builder((target: Ast.Target, _: Token, called: Ast.Call): Ast.Call => {
  return { ...called, target, span: from(target, called) };
});
export const block = builder((open: Token, statements: List<Ast.Statement>, close: Token): Ast.Block => {
  return { kind: 'block', statements: toArray(statements), span: from(open, close) };
});
export const atomic = builder((keyword: Token, body: Ast.Block): Ast.Statement => {
  return { kind: 'atomic', body, span: from(keyword, body) };
});
export const labelled = builder((name: Token, _: Token, body: Ast.Statement): Ast.Statement => {
  return { kind: 'labelled', label: name, body, span: from(name, body) };
});
export const head = builder((keyword: Token, _: Token, test: Ast.Head['test'], close: Token): Ast.Head => {
  return { test, span: from(keyword, close) };
});
export const loop = builder((loopHead: Ast.Head, body: Ast.Statement): Ast.Statement => {
  return { kind: 'while', head: loopHead, body, span: from(loopHead, body) };
});
export const repetition = builder(
  (keyword: Token, _: Token, binders: List<Ast.Binder>, __: Token, body: Ast.Statement): Ast.Statement => {
    return { kind: 'for', binders: toArray(binders), body, span: from(keyword, body) };
  },
);
export const arm = builder((armHead: Ast.Head, body: Ast.Statement): Ast.Arm => {
  return { head: armHead, body, span: from(armHead, body) };
});

/** Every prefix of an `else if` chain is a statement to the parser, so only the one that is kept lists its arms. */
function chain(list: NonNullable<List<Ast.Arm>>, otherwise?: Ast.Statement): Ast.If {
  let arms: Ast.Arm[] | undefined;
  return {
    kind: 'if',
    otherwise,
    get arms(): Ast.Arm[] {
      return (arms ??= toArray(list));
    },
    get span(): Span {
      return from(this.arms[0], otherwise ?? list.item);
    },
  };
}

export const ifWithElse = builder(chain);
export const ifWithoutElse = builder((before: List<Ast.Arm>, armHead: Ast.Head, body: Ast.Statement): Ast.If => {
  return chain({ before, item: arm([armHead, body]) });
});
export const ifWithOneArm = (parts: unknown[]): Ast.If => ifWithoutElse([null, ...parts]);

// Declarations

export const nameList = builder((keyword: Token, names: NonNullable<List<Token>>): Ast.Item => {
  const kind = keyword.text as 'distinct' | 'commutative' | 'local';
  return { kind, names: toArray(names), span: from(keyword, names.item) };
});
export const constant = builder((keyword: Token, name: Token, _: Token, value: Expression | Ast.Listing): Ast.Item => {
  return { kind: 'const', name, value, span: from(keyword, value) };
});
export const definition = builder(
  (keyword: Token, name: Token, names: List<Token>, _: Token, body: Expression): Ast.Definition => {
    return { kind: 'define', name, parameters: toArray(names), body, span: from(keyword, body) };
  },
);
export const init = builder((keyword: Token, body: Ast.Block): Ast.Declaration => {
  return { kind: 'init', body, span: from(keyword, body) };
});
export const family = builder(
  (keyword: Token, name: Token, binders: List<Ast.Binder>, body: Ast.Block): Ast.Routine => {
    const kind = keyword.text as 'process' | 'rule';
    return { kind, name, parameters: [], binders: toArray(binders), body, span: from(keyword, body) };
  },
);
export const procedure = builder((keyword: Token, name: Token, names: List<Token>, body: Ast.Block): Ast.Routine => {
  return { kind: 'procedure', name, parameters: toArray(names), binders: [], body, span: from(keyword, body) };
});
