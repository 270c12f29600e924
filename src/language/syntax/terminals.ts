import { Budget } from '../../support/budget.js';
import type { Quantifier, TemporalOperator } from './ast.js';
import type { Token } from './scanner.js';

/** A class of tokens, as the grammar refers to it. */
export interface Terminal {
  readonly test: (token: Token) => boolean;
}

export const PREFIX_OPERATORS = new Map<string, { quantifier?: Quantifier; operator: TemporalOperator }>([
  ['[]', { operator: 'G' }],
  ['<>', { operator: 'F' }],
  ['○', { operator: 'X' }],
]);
for (const operator of ['X', 'F', 'G'] as const) {
  PREFIX_OPERATORS.set(operator, { operator });
  for (const quantifier of ['A', 'E'] as const) PREFIX_OPERATORS.set(quantifier + operator, { quantifier, operator });
}

export const INFIX_OPERATORS = new Map<string, TemporalOperator>([
  ['U', 'U'],
  ['R', 'R'],
  ['V', 'R'],
  ['W', 'W'],
]);

export const COMPARATORS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=']);

function ofType(type: Token['type']): Terminal {
  return { test: (token) => token.type === type };
}

export const name = ofType('name');
export const number = ofType('number');
export const comparator: Terminal = { test: (token) => COMPARATORS.has(token.text) };
export const prefixOperator: Terminal = { test: (token) => token.type !== 'name' && PREFIX_OPERATORS.has(token.text) };
export const infixOperator = ofType('infix');
export const pathQuantifier = ofType('path-quantifier');
export const pathOperator = ofType('path-operator');

/** The operators in a word such as `GF`, which has several without their spaces. */
export function gluedOperators(word: string): string[] | undefined {
  return /^([AE]?[XFG]){2,}$/.test(word) ? word.split(/(?<=[XFG])/) : undefined;
}

/** Hands nearley the tokens that were scanned beforehand. */
export class TokenFeed {
  private position = 0;

  /** Even without limits there is a budget: a parse lives on the heap, which may be set too small for it. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly budget = new Budget(),
  ) {}

  next(): (Token & { value: string }) | undefined {
    this.budget.spend();
    const token = this.tokens.at(this.position++);
    return token && { type: token.type, text: token.text, span: token.span, value: token.text };
  }

  reset(): void {
    this.position = 0;
  }

  save(): object {
    return {};
  }

  formatError(): string {
    return '';
  }
}

/** The compiled grammar asks this which terminals are mere token types. None is: each is one of the tests above. */
export const lexer = { has: (): boolean => false };
