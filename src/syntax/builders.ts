/** The grammar's postprocessors. Each takes the parts of one rule and makes its node. */
import { present } from '../support/collections.js';
import type * as Ast from './ast.js';
import type { Token } from './scanner.js';
import { spanning, type Span } from './source.js';
import { INFIX_OPERATORS, PREFIX_OPERATORS } from './terminals.js';

/** nearley hands over an untyped array; the rule decides what is in it. */
type Builder<Result> = (parts: unknown[]) => Result;

function builder<Result>(build: (...parts: never[]) => Result): Builder<Result> {
  return (parts) => build(...(parts as never[]));
}

/** Earley parsing tries several continuations of one prefix, so a list is shared and never changed. */
export type List<Item> = { readonly before: List<Item>; readonly item: Item } | null;

export function toArray<Item>(list: List<Item>): Item[] {
  const items: Item[] = [];
  for (let rest = list; rest !== null; rest = rest.before) items.push(rest.item);
  return items.reverse();
}

export const none = (): List<never> => null;
export const first = (parts: unknown[]): List<unknown> => ({ before: null, item: parts[0] });
export const next = (parts: unknown[]): List<unknown> => ({ before: parts[0] as List<unknown>, item: parts.at(-1) });
export const inner = (parts: unknown[]): unknown => parts[1];

function from(start: { span: Span }, end: { span: Span }): Span {
  return spanning(start.span, end.span);
}

// Terms and conditions

export const variable = builder((name: Token): Ast.Term => ({ kind: 'variable', name, span: name.span }));
export const choice = builder((star: Token): Ast.Choice => ({ kind: 'choice', span: star.span }));
export const application = builder((name: Token, _: Token, args: List<Ast.Term>, close: Token): Ast.Term => {
  return { kind: 'application', name, args: toArray(args), span: from(name, close) };
});
export const relation = builder((name: Token, _: Token, args: List<Ast.Term>, close: Token): Ast.Formula => {
  return { kind: 'relation', name, args: toArray(args), span: from(name, close) };
});
export const comparison = builder((left: Ast.Term, sign: Token, right: Ast.Term): Ast.Formula => {
  return { kind: 'comparison', equal: sign.text === '==', left, right, span: from(left, right) };
});
export const truthValue = builder((word: Token): Ast.Formula => {
  return { kind: 'constant', value: word.text === 'true', span: word.span };
});
export const negation = builder((sign: Token, operand: Ast.Formula): Ast.Formula => {
  return { kind: 'not', operand, span: from(sign, operand) };
});
export const bracketed = builder((open: Token, formula: Ast.Formula, close: Token): Ast.Formula => {
  return { ...formula, span: from(open, close) };
});
export const connective = (kind: Ast.Connective['kind']): Builder<Ast.Formula> =>
  builder((left: Ast.Formula, _: Token, right: Ast.Formula) => ({ kind, left, right, span: from(left, right) }));

// Properties

export const word = builder((name: Token): Ast.Formula => ({ kind: 'word', name, span: name.span }));
export const end = builder((name: Token): Ast.Formula => {
  return { kind: 'end', atom: name.text as Ast.EndAtom, span: name.span };
});
export const label = builder((at: Token, name: Token): Ast.Formula => {
  return { kind: 'label', label: name, span: from(at, name) };
});
export const processLabel = builder((at: Token, owner: Token, _: Token, name: Token): Ast.Formula => {
  return { kind: 'label', process: owner, label: name, span: from(at, name) };
});
export const modal = builder((name: Token, _: Token, operand: Ast.Formula, close: Token): Ast.Formula => {
  return { kind: name.text === 'must' ? 'must' : 'may', operand, span: from(name, close) };
});
export const prefix = builder((sign: Token, operand: Ast.Formula): Ast.Formula => {
  const meaning = present(PREFIX_OPERATORS.get(sign.text));
  return { kind: 'temporal', ...meaning, operatorSpan: sign.span, operands: [operand], span: from(sign, operand) };
});

function binaryTemporal(left: Ast.Formula, sign: Token, right: Ast.Formula): Ast.TemporalFormula {
  const operator = present(INFIX_OPERATORS.get(sign.text));
  return { kind: 'temporal', operator, operatorSpan: sign.span, operands: [left, right], span: from(left, right) };
}

export const infix = builder(binaryTemporal);
export const quantified = builder(
  (letter: Token, _: Token, left: Ast.Formula, sign: Token, right: Ast.Formula, close: Token): Ast.Formula => ({
    ...binaryTemporal(left, sign, right),
    quantifier: letter.text as Ast.Quantifier,
    operatorSpan: letter.span,
    span: from(letter, close),
  }),
);
export const property = builder((logic: Token, name: Token, _: Token, formula: Ast.Formula): Ast.SpecItem => {
  return { kind: 'property', logic: logic.text as Ast.Logic, name, formula, span: from(logic, formula) };
});
export const fairness = builder((keyword: Token, formula: Ast.Formula): Ast.SpecItem => {
  const span = from(keyword, formula);
  const isOfProcesses = formula.kind === 'word' && formula.name.text === 'processes';
  return isOfProcesses ? { kind: 'fair-processes', span } : { kind: 'fair', formula, span };
});

// Statements

export const bare = builder((keyword: Token): Ast.Statement => {
  return { kind: keyword.text as 'skip' | 'break' | 'return', span: keyword.span };
});
export const returnValue = builder((keyword: Token, value: Ast.Term): Ast.Statement => {
  return { kind: 'return', value, span: from(keyword, value) };
});
export const check = builder((keyword: Token, _: Token, condition: Ast.Formula, close: Token): Ast.Check => {
  return { kind: keyword.text as Ast.Check['kind'], condition, span: from(keyword, close) };
});
export const local = builder((keyword: Token, names: NonNullable<List<Token>>): Ast.Statement => {
  return { kind: 'local', names: toArray(names), span: from(keyword, names.item) };
});
export const assignment = builder(
  (names: List<Token>, _: Token, values: NonNullable<List<Ast.Term | Ast.Choice>>): Ast.Assignment => {
    const targets = toArray(names);
    return { kind: 'assignment', targets, values: toArray(values), span: from(targets[0], values.item) };
  },
);
export const call = builder((keyword: Token, name: Token, _: Token, args: List<Ast.Term>, close: Token): Ast.Call => {
  return { kind: 'call', name, args: toArray(args), span: from(keyword, close) };
});
export const callWithoutArguments = builder((keyword: Token, name: Token, open: Token, close: Token): Ast.Call => {
  return call([keyword, name, open, null, close]);
});
export const callWithTarget = builder((target: Token, _: Token, called: Ast.Call): Ast.Call => {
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
export const arm = builder((armHead: Ast.Head, body: Ast.Statement): Ast.Arm => {
  return { head: armHead, body, span: from(armHead, body) };
});

/** Every prefix of an `else if` chain is a statement to the parser, so only the one that is kept lists its arms. */
function conditional(list: NonNullable<List<Ast.Arm>>, otherwise?: Ast.Statement): Ast.If {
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

export const ifWithElse = builder(conditional);
export const ifWithoutElse = builder((before: List<Ast.Arm>, armHead: Ast.Head, body: Ast.Statement): Ast.If => {
  return conditional({ before, item: arm([armHead, body]) });
});
export const ifWithOneArm = (parts: unknown[]): Ast.If => ifWithoutElse([null, ...parts]);

// Declarations

export const distinct = builder((keyword: Token, names: NonNullable<List<Token>>): Ast.Declaration => {
  return { kind: 'distinct', names: toArray(names), span: from(keyword, names.item) };
});
export const init = builder((keyword: Token, body: Ast.Block): Ast.Declaration => {
  return { kind: 'init', body, span: from(keyword, body) };
});
export const process = builder((keyword: Token, name: Token, body: Ast.Block): Ast.Routine => {
  return { kind: 'process', name, parameters: [], body, span: from(keyword, body) };
});
export const procedure = builder((keyword: Token, name: Token, names: List<Token>, body: Ast.Block): Ast.Routine => {
  return { kind: 'procedure', name, parameters: toArray(names), body, span: from(keyword, body) };
});
